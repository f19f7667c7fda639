package io.relattice.internal.references;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.align.WindowedAlignment;
import io.relattice.internal.utterance.Markup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;

/**
 * Gives each segment of a recording its stretch of the reference, by one alignment of the whole.
 */
final class ReferenceStretches {
  /** So many more words on one side than on the other are a passage that the other lacks. */
  private static final int LACKING_WORDS = 20;

  /** No reference has this word. */
  private static final int OTHER_WORD = -2;

  /**
   * A segment's share of the reference.
   *
   * @param marked with any {@link Markup}
   * @param isLacking whether it touches a passage that only one side has
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Stretch(int[] marked, boolean isLacking) {}

  private ReferenceStretches() {}

  /**
   * {@code heard} has the best words of each segment in the reference's ids; negative if it has
   * none.
   */
  static List<Stretch> of(int[] marked, List<int[]> heard) {
    int[] hypothesis =
        heard.stream()
            .flatMapToInt(Arrays::stream)
            .map(word -> word < 0 ? OTHER_WORD : word)
            .toArray();
    List<Alignment.Step> steps = WindowedAlignment.of(Markup.firstReading(marked), hypothesis);
    BitSet lacking = passages(steps, Alignment.Step::isInsertion);
    lacking.or(passages(steps, Alignment.Step::isDeletion));
    int[] ends = Markup.endsOfFirstReading(marked);
    List<Stretch> stretches = new ArrayList<>();
    int step = 0;
    int referenceWords = 0;
    int from = 0;
    for (int[] words : heard) {
      boolean isLast = stretches.size() == heard.size() - 1;
      boolean isLacking = false;
      // A word that is missed between two segments goes to the later one, as hesitations start
      // sentences.
      for (int left = words.length; step < steps.size() && (left > 0 || isLast); step++) {
        left -= steps.get(step).isDeletion() ? 0 : 1;
        referenceWords += steps.get(step).isInsertion() ? 0 : 1;
        isLacking |= lacking.get(step);
      }
      int to = isLast ? marked.length : referenceWords == 0 ? 0 : ends[referenceWords - 1];
      stretches.add(new Stretch(Arrays.copyOfRange(marked, from, to), isLacking));
      from = to;
    }
    return stretches;
  }

  /**
   * The steps of long runs of one kind of gap. Common words match by chance, so a few may
   * interrupt.
   */
  private static BitSet passages(List<Alignment.Step> steps, Predicate<Alignment.Step> isGap) {
    BitSet found = new BitSet();
    int start = 0;
    int score = 0;
    int best = 0;
    for (int i = 0; i < steps.size(); i++) {
      score += isGap.test(steps.get(i)) ? 1 : -2;
      if (score > best && score >= LACKING_WORDS) {
        found.set(Math.max(start, found.length()), i + 1);
      }
      best = Math.max(best, score);
      if (score <= 0 || score < best - LACKING_WORDS) {
        start = i + 1;
        score = 0;
        best = 0;
      }
    }
    return found;
  }
}
