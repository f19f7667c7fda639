package io.relattice.internal.names;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Names as an automaton of their sounds. A search composes it with what was heard through an edit
 * transducer, and follows only the arcs that stay within a beam. Immutable.
 */
final class NameIndex {
  /** Hears of a name that sounds like the first {@code length} heard sounds. */
  interface Finding {
    void accept(ListedName name, int length, float distance);
  }

  // The beam widens with each sound of a name, as few names survive its first ones.
  private static final float FIRST_BEAM = 0.8f;
  private static final float BEAM_PER_SOUND = 0.2f;

  private final ListedName[] names;
  private final Map<List<String>, ListedName> byWords = new HashMap<>();
  private final int listedCount;
  // A trie, in the order of a walk through it: the node after the last one below each, the sound
  // that
  // leads to it, its depth, and the first name at or after it.
  private final IntArrayList ends = new IntArrayList();
  private final StringBuilder sounds = new StringBuilder();
  private final IntArrayList depths = new IntArrayList();
  private final IntArrayList firstNames = new IntArrayList();
  private int deepest;

  NameIndex(List<ListedName> listed) {
    listed.forEach(
        name ->
            byWords.merge(
                name.words(), name, (first, second) -> first.isSurname() ? second : first));
    Set<List<Object>> seen = new HashSet<>();
    names =
        listed.stream()
            .filter(
                name ->
                    name.isSurname() == requireNonNull(byWords.get(name.words())).isSurname()
                        && seen.add(List.of(name.words(), name.sounds())))
            .sorted(Comparator.comparing(ListedName::sounds))
            .toArray(ListedName[]::new);
    listedCount = (int) byWords.values().stream().filter(name -> !name.isSurname()).count();
    IntArrayList open = new IntArrayList();
    String before = "";
    for (int index = 0; index <= names.length; index++) {
      String own = index < names.length ? names[index].sounds() : "";
      int shared = 0;
      while (shared < Math.min(own.length(), before.length())
          && own.charAt(shared) == before.charAt(shared)) {
        shared++;
      }
      while (open.size() > shared) {
        ends.set(open.popInt(), ends.size());
      }
      for (int depth = shared; depth < own.length(); depth++) {
        open.add(ends.size());
        ends.add(0);
        sounds.append(own.charAt(depth));
        depths.add(depth + 1);
        firstNames.add(index);
      }
      deepest = Math.max(deepest, own.length());
      before = own;
    }
    firstNames.add(names.length);
  }

  /** Without the surnames that were added. */
  int size() {
    return listedCount;
  }

  @Nullable ListedName withWords(List<String> words) {
    return byWords.get(words);
  }

  static float beamAt(int depth, float widest) {
    return Math.min(widest, FIRST_BEAM + BEAM_PER_SOUND * depth);
  }

  /**
   * Finds each name that some start of the heard sounds is like, along edits that stay within the
   * beam.
   */
  void search(String heard, float widest, SoundCosts costs, Finding finding) {
    int length = heard.length();
    // For each depth the cost of each number of heard sounds, and the range of those that are in
    // the beam.
    float[][] rows = new float[deepest + 1][];
    int[] lows = new int[deepest + 1];
    int[] highs = new int[deepest + 1];
    float[] added = new float[length];
    rows[0] = new float[length + 1];
    for (int i = 0; i < length; i++) {
      added[i] = costs.of(SoundCosts.NONE, heard.charAt(i));
      rows[0][i + 1] = rows[0][i] + added[i];
      highs[0] = rows[0][i + 1] <= beamAt(0, widest) ? i + 1 : highs[0];
    }
    for (int node = 0; node < ends.size(); ) {
      int depth = depths.getInt(node);
      char sound = sounds.charAt(node);
      float[] above = rows[depth - 1];
      if (rows[depth] == null) {
        rows[depth] = new float[length + 1];
      }
      float[] row = rows[depth];
      float beam = beamAt(depth, widest);
      float missed = costs.of(sound, SoundCosts.NONE);
      int low = -1;
      int high = -1;
      float left = Float.POSITIVE_INFINITY;
      for (int at = lows[depth - 1];
          at <= length && (at <= highs[depth - 1] + 1 || left <= beam);
          at++) {
        float cost = at <= highs[depth - 1] ? above[at] + missed : Float.POSITIVE_INFINITY;
        if (at > lows[depth - 1]) {
          cost = Math.min(cost, left + added[at - 1]);
          cost =
              at <= highs[depth - 1] + 1
                  ? Math.min(cost, above[at - 1] + costs.of(sound, heard.charAt(at - 1)))
                  : cost;
        }
        left = cost <= beam ? cost : Float.POSITIVE_INFINITY;
        row[at] = left;
        low = low < 0 && cost <= beam ? at : low;
        high = cost <= beam ? at : high;
      }
      if (low < 0) {
        node = ends.getInt(node);
        continue;
      }
      lows[depth] = low;
      highs[depth] = high;
      for (int name = firstNames.getInt(node); name < firstNames.getInt(node + 1); name++) {
        for (int at = low; at <= high; at++) {
          if (row[at] <= beam) {
            finding.accept(names[name], at, row[at]);
          }
        }
      }
      node++;
    }
  }
}
