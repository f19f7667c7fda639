package io.relattice.internal.learn;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.align.WordChanges;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds references that do not belong to their utterances. A system that learned from them would
 * seem to gain on held-out data, which is just as wrong, and would harm real speech.
 *
 * @param rest the segments that can be learned from
 * @param whyNone empty unless no reference seems to belong
 */
record MisplacedReferences(List<Example> rest, String whyNone) {
  /** With fewer errors for each word, the two sides have too much in common. */
  private static final double HIGH_ERROR_RATE = 0.7;

  /** The share of the words by which a recognizer beats chance. */
  private static final double LEAST_LEAD = 0.1;

  private static final int FURTHEST_SHIFT = 3;
  private static final int SHORTEST_TELLING = 4;
  private static final int FEWEST_SHIFTED = 4;
  private static final int WIDEST_GAP = 8;

  /** Utterances {@code [from, to)} fit the references that many places further on. */
  private record Shift(int from, int to, int places) {}

  /** {@code samples} are in input order. */
  static MisplacedReferences in(List<Example> samples, String referencesName, Log log) {
    List<Shift> shifts = shifts(samples);
    String cause =
        shifts.stream()
            .findFirst()
            .map(
                shift ->
                    "from "
                        + samples.get(shift.from).id()
                        + " on, each utterance fits the reference "
                        + Decimals.counted(Math.abs(shift.places), "place")
                        + (shift.places > 0 ? " after" : " before")
                        + " its own")
            .orElse("");
    if (isNoBetterThanChance(samples, samples)) {
      String why =
          "at "
              + Decimals.fixed(
                  ErrorCounts.percent(Example.errors(samples), Example.words(samples)), 0)
              + "% errors, the references in "
              + referencesName
              + " seem not to belong to these utterances"
              + (cause.isEmpty() ? ", as they fit any other utterance about as well" : ": " + cause)
              + ". Check that both sides have the same ids for the same speech";
      log.warn(why);
      return new MisplacedReferences(List.of(), why);
    }
    Set<String> misplaced = new LinkedHashSet<>();
    shifts.forEach(
        shift ->
            samples.subList(shift.from, shift.to).forEach(sample -> misplaced.add(sample.id())));
    samples.stream()
        .filter(Example::wasCut)
        .collect(Collectors.groupingBy(Example::id, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (id, own) -> {
              if (isNoBetterThanChance(own, samples)) {
                misplaced.add(id);
              }
            });
    Tally named = new Tally();
    misplaced.forEach(named::add);
    named.warn(
        log,
        "reference",
        "in "
            + referencesName
            + " left out, which seem to be of other speech"
            + (cause.isEmpty() ? "" : " (" + cause + ")"));
    return new MisplacedReferences(
        samples.stream().filter(sample -> !misplaced.contains(sample.id())).toList(), "");
  }

  private static boolean isNoBetterThanChance(List<Example> some, List<Example> all) {
    if (all.size() < Speakers.FEWEST
        || Example.errors(some) <= HIGH_ERROR_RATE * Example.words(some)) {
      return false;
    }
    long lead = 0;
    for (int i = 0; i < some.size(); i++) {
      Example own = some.get(i);
      Example other = all.get((i + all.size() / 2) % all.size());
      lead +=
          new WordChanges.Before(own.reference(), own.firstPass()).rightWords()
              - new WordChanges.Before(own.reference(), other.firstPass()).rightWords();
    }
    return lead < LEAST_LEAD * Example.words(some);
  }

  private static List<Shift> shifts(List<Example> samples) {
    List<Shift> shifts = new ArrayList<>();
    for (int places = -FURTHEST_SHIFT; places <= FURTHEST_SHIFT; places++) {
      int by = places;
      int[] fitting =
          IntStream.range(Math.max(0, -by), samples.size() - Math.max(0, by))
              .filter(i -> by != 0 && fitsBetter(samples.get(i), samples.get(i + by)))
              .toArray();
      for (int first = 0, next; first < fitting.length; first = next) {
        next = first + 1;
        while (next < fitting.length && fitting[next] - fitting[next - 1] <= WIDEST_GAP) {
          next++;
        }
        if (next - first >= FEWEST_SHIFTED) {
          shifts.add(new Shift(fitting[first], fitting[next - 1] + 1, by));
        }
      }
    }
    shifts.sort(Comparator.comparingInt(shift -> shift.from - shift.to));
    return shifts;
  }

  private static boolean fitsBetter(Example own, Example other) {
    int heard = own.firstPass().length;
    return !own.wasCut()
        && heard >= SHORTEST_TELLING
        && own.firstPassErrors() > HIGH_ERROR_RATE * heard
        && 2 * ErrorCounts.of(other.reference(), own.firstPass()).errors() < heard;
  }
}
