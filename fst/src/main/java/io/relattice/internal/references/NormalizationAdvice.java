package io.relattice.internal.references;

import io.relattice.internal.align.ClosestReadings;
import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.utterance.Markup;
import io.relattice.internal.words.Folding;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A normalization that would lower an error rate by much, since references and hypotheses differ in
 * letter case or punctuation.
 *
 * @param normalization the present one with what it lacks
 * @param lacking just what it lacks
 * @param difference what separates the two sides, in words
 */
public record NormalizationAdvice(
    Normalization normalization,
    Normalization lacking,
    String difference,
    ErrorCounts before,
    ErrorCounts after) {
  /** "Much" is this share of the words, or a tenth of the errors. */
  private static final double SHARE_OF_WORDS = 0.01;

  private static final double SHARE_OF_ERRORS = 0.1;
  private static final int LONG_WORDS = 10_000;

  /**
   * Tries folding, stripping punctuation and both, and takes no more than is needed.
   *
   * @param hypotheses under the references' ids; references without one are left out
   * @param present how both are normalized already
   */
  public static Optional<NormalizationAdvice> of(
      Transcripts references, Transcripts hypotheses, Normalization present) {
    List<String> words =
        Stream.concat(references.usedWords(), hypotheses.usedWords()).distinct().toList();
    Normalization fold = Normalization.NONE.withFold(true);
    Normalization strip = Normalization.NONE.withStripPunctuation(true);
    boolean punctuated = words.stream().anyMatch(word -> !strip.words(word).equals(List.of(word)));
    Optional<String> folded = foldedDifference(words, strip);
    List<Normalization> candidates = new ArrayList<>();
    if (folded.isPresent()) {
      candidates.add(fold);
    }
    if (punctuated) {
      candidates.add(strip);
    }
    if (candidates.size() == 2) {
      candidates.add(fold.and(strip));
    }
    if (candidates.isEmpty()) {
      return Optional.empty();
    }
    Transcripts someReferences = starts(references, references);
    Transcripts someHypotheses = starts(hypotheses, references);
    double lowest = errors(someReferences, someHypotheses, Normalization.NONE).errorRate();
    Normalization best = Normalization.NONE;
    for (Normalization candidate : candidates) {
      double rate = errors(someReferences, someHypotheses, candidate).errorRate();
      if (lowest - rate > Math.min(100 * SHARE_OF_WORDS, SHARE_OF_ERRORS * lowest)) {
        lowest = rate;
        best = candidate;
      }
    }
    if (best.isNone()) {
      return Optional.empty();
    }
    String difference =
        !best.fold()
            ? "punctuation"
            : folded.orElseThrow() + (best.stripPunctuation() ? " and punctuation" : "");
    return Optional.of(
        new NormalizationAdvice(
            present.and(best),
            best,
            difference,
            errors(references, hypotheses, Normalization.NONE),
            errors(references, hypotheses, best)));
  }

  /** The advice as a warning. */
  public String describe(String referencesName, String hypothesesName) {
    return referencesName
        + " and "
        + hypothesesName
        + " differ in "
        + difference
        + ", which counts as errors; with "
        + lacking
        + " the error rate would be "
        + Decimals.fixed(after.errorRate(), 2)
        + "%, not "
        + Decimals.fixed(before.errorRate(), 2)
        + "%";
  }

  /** Long recordings take long to align, and their starts decide as well. */
  private static Transcripts starts(Transcripts transcripts, Transcripts references) {
    Map<String, int[]> starts = new LinkedHashMap<>(transcripts.marked());
    starts.replaceAll(
        (id, marked) -> {
          int length = references.byUtterance().getOrDefault(id, new int[0]).length;
          if (length <= LONG_WORDS) {
            return marked;
          }
          int[] words = Markup.firstReading(marked);
          return Arrays.copyOf(words, (int) ((long) words.length * LONG_WORDS / length));
        });
    return transcripts.with(starts);
  }

  private static Optional<String> foldedDifference(List<String> words, Normalization strip) {
    Map<String, String> byFolded = new HashMap<>();
    for (String word : words) {
      for (String piece : strip.words(word)) {
        String twin = byFolded.putIfAbsent(Folding.fold(piece), piece);
        if (twin != null && !twin.equals(piece)) {
          return Optional.of(Folding.difference(twin, piece));
        }
      }
    }
    return Optional.empty();
  }

  private static ErrorCounts errors(
      Transcripts references, Transcripts hypotheses, Normalization more) {
    Vocabulary words = new Vocabulary();
    Map<String, int[]> given = hypotheses.respelled(more::words, words).marked();
    ErrorCounts total = ErrorCounts.NONE;
    for (Map.Entry<String, int[]> reference :
        references.respelled(more::words, words).marked().entrySet()) {
      int[] hypothesis = given.get(reference.getKey());
      if (hypothesis != null) {
        total =
            total.plus(ClosestReadings.of(reference.getValue(), hypothesis, words).errors(false));
      }
    }
    return total;
  }
}
