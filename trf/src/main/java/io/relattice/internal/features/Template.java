package io.relattice.internal.features;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A pattern of words and classes at fixed distances before a position. {@code w2c1w0} is the word
 * two back, the class one back and the word itself. The first distance may be a range, as in {@code
 * w6-9w0}: each distance is then a <em>placement</em>, and all placements share their features.
 */
public final class Template {
  private static final Pattern SLOT = Pattern.compile("([wc])(\\d{1,2})(?:-(\\d{1,2}))?");

  private final String text;
  private final boolean[] classSlots;
  private final int[][] distances;

  private Template(String text, boolean[] classSlots, int[][] distances) {
    this.text = text;
    this.classSlots = classSlots;
    this.distances = distances;
  }

  /** The template that the text spells, if it spells one: distances must fall and end at 0. */
  public static Optional<Template> parse(String text) {
    List<MatchResult> slots = SLOT.matcher(text).results().toList();
    if (slots.isEmpty()
        || slots.stream().mapToInt(slot -> slot.group().length()).sum() != text.length()) {
      return Optional.empty();
    }
    int[] nearest = slots.stream().mapToInt(slot -> Integer.parseInt(slot.group(2))).toArray();
    boolean[] classSlots = new boolean[nearest.length];
    for (int slot = 0; slot < nearest.length; slot++) {
      classSlots[slot] = slots.get(slot).group(1).equals("c");
      if (slot > 0 && (nearest[slot] >= nearest[slot - 1] || slots.get(slot).group(3) != null)) {
        return Optional.empty();
      }
    }
    String range = slots.get(0).group(3);
    int farthest = range == null ? nearest[0] : Integer.parseInt(range);
    if (nearest[nearest.length - 1] != 0
        || farthest < nearest[0]
        || (range != null && nearest.length == 1)) {
      return Optional.empty();
    }
    int[][] distances = new int[farthest - nearest[0] + 1][];
    for (int placement = 0; placement < distances.length; placement++) {
      distances[placement] = nearest.clone();
      distances[placement][0] += placement;
    }
    return Optional.of(new Template(text, classSlots, distances));
  }

  /** The number of slots. Slot 0 is the one farthest back. */
  public int arity() {
    return classSlots.length;
  }

  public boolean isClass(int slot) {
    return classSlots[slot];
  }

  public boolean usesClasses() {
    return IntStream.range(0, arity()).anyMatch(this::isClass);
  }

  public int placements() {
    return distances.length;
  }

  /** How far a slot lies before the last one. */
  public int distance(int placement, int slot) {
    return distances[placement][slot];
  }

  /** The longest distance. */
  public int reach() {
    return distances[distances.length - 1][0];
  }

  /** Whether there is a gap between slots. */
  public boolean skips() {
    return reach() >= arity();
  }

  /** Whether the slots are adjacent words. */
  public boolean isWordNgram() {
    return !skips() && !usesClasses();
  }

  /** Where each slot's symbol lies in {@link Tokens#symbols}, from the last slot's position. */
  int[] steps(int placement) {
    return IntStream.range(0, arity())
        .map(slot -> Tokens.index(-distance(placement, slot)) + (classSlots[slot] ? 1 : 0))
        .toArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Template template
        && Arrays.equals(classSlots, template.classSlots)
        && Arrays.deepEquals(distances, template.distances);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(distances);
  }

  @Override
  public String toString() {
    return text;
  }
}
