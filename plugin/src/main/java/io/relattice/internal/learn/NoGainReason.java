package io.relattice.internal.learn;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.references.ErrorCounter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Says why no model helped, by what the data shows. */
final class NoGainReason {
  /**
   * Under this share of the first pass's errors between it and the oracle, choosing paths has
   * nothing to gain.
   */
  private static final double LEAST_ROOM = 0.1;

  private static final double FEW_REPEATS = 0.25;
  private static final long LITTLE_DATA_WORDS = 10_000;

  private NoGainReason() {}

  static String of(Split split, ErrorCounter counter, boolean hasText) {
    List<Example> held = split.tuning();
    long errors = Example.errors(held);
    if (errors == 0) {
      return "the recognizer makes no error on the held-out speech";
    }
    double repeated = repeatedShare(held, split.training());
    String facts =
        (held.stream()
                    .anyMatch(
                        sample ->
                            sample.transcribed().segment().isTidied()
                                || sample.transcribed().segment().votes() != null)
                ? "After the steps that were kept, the"
                : "The")
            + " held-out speech has "
            + percent(errors, Example.words(held))
            + " errors, and "
            + Decimals.fixed(100 * repeated, 0)
            + "% of them occur at least twice more in other parts of the data";
    String advice = "";
    if (held.stream().anyMatch(Example::hasAlternatives)) {
      long oracle = oracleErrors(held, counter);
      facts +=
          ". The best choice among the recognizer's alternatives would give "
              + percent(oracle, Example.words(held));
      advice =
          errors - oracle < LEAST_ROOM * errors
              ? ", or have the recognizer write more alternatives"
              : hasText ? "" : ", or give --text of the domain";
    }
    String reason =
        Example.words(split.training()) < LITTLE_DATA_WORDS
            ? "there is too little data to show a gain ("
                + Decimals.counted(Example.words(split.training()), "word")
                + ")"
            : repeated < FEW_REPEATS
                ? "the recognizer's errors seldom repeat"
                : "no model mended enough errors without breaking right words";
    return reason + ". " + facts + ". Transcribe more speech" + advice;
  }

  private static long oracleErrors(List<Example> held, ErrorCounter counter) {
    return held.stream()
        .map(Example::transcribed)
        .mapToLong(
            sample ->
                counter
                    .errors(sample, counter.oracle(sample, sample.utterance().ownScales()))
                    .errors())
        .sum();
  }

  private static double repeatedShare(List<Example> held, List<Example> training) {
    Map<Alignment.Step, Set<String>> groupsByError = new HashMap<>();
    training.forEach(
        sample ->
            errorsOf(sample)
                .forEach(
                    error ->
                        groupsByError
                            .computeIfAbsent(error, unused -> new HashSet<>())
                            .add(sample.group())));
    return held.stream()
        .flatMapToInt(
            sample ->
                errorsOf(sample)
                    .map(error -> groupsByError.getOrDefault(error, Set.of()))
                    .mapToInt(
                        groups ->
                            groups.size() - (groups.contains(sample.group()) ? 1 : 0) >= 2 ? 1 : 0))
        .average()
        .orElse(0);
  }

  private static Stream<Alignment.Step> errorsOf(Example sample) {
    return Alignment.of(sample.reference(), sample.firstPass()).stream()
        .filter(step -> !step.isCorrect());
  }

  private static String percent(long errors, long words) {
    return Decimals.fixed(ErrorCounts.percent(errors, words), 2) + "%";
  }
}
