package io.relattice.internal.rescore;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.confusion.TimedWord;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.votes.Count;
import io.relattice.internal.words.Folding;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The doubt that a lattice cannot show, because the right word may be none of its rivals. */
final class OwnConfidences {
  private static final double TRUST_IN_ADDED_WORD = 0.9;

  private OwnConfidences() {}

  /** The words, each as sure as it is that the recognizers offered the right one in its slot. */
  static List<TimedWord> ofVotes(
      @Nullable Count votes, Vocabulary vocabulary, List<TimedWord> words) {
    if (votes == null) {
      return words;
    }
    Vocabulary keys = new Vocabulary();
    IntUnaryOperator key = wordId -> keys.add(Folding.fold(vocabulary.word(wordId)));
    IntArrayList winners = new IntArrayList();
    DoubleArrayList trusts = new DoubleArrayList();
    votes.forEachWinningWord(
        votes::trust,
        (wordId, trust) -> {
          winners.add(key.applyAsInt(wordId));
          trusts.add((double) trust);
        });
    List<TimedWord> doubted = new ArrayList<>();
    int place = 0;
    for (Alignment.Step step :
        Alignment.of(
            winners.toIntArray(), words.stream().mapToInt(TimedWord::wordId).map(key).toArray())) {
      if (!step.isDeletion()) {
        TimedWord word = words.get(doubted.size());
        double trust = step.isInsertion() ? TRUST_IN_ADDED_WORD : trusts.getDouble(place);
        doubted.add(
            new TimedWord(
                word.wordId(),
                word.start(),
                word.end(),
                votes.model().calibrated(word.confidence() * trust)));
      }
      place += step.isInsertion() ? 0 : 1;
    }
    return doubted;
  }

  /**
   * The words of a lone hypothesis get the recognizer's own confidences, if they are still its
   * words.
   */
  static List<TimedWord> apply(@Nullable NbestList list, List<TimedWord> words) {
    if (list == null || list.rows().size() != 1) {
      return words;
    }
    NbestList.Row row = list.rows().get(0);
    if (row.confidences().length == 0
        || !Arrays.equals(row.wordIds(), words.stream().mapToInt(TimedWord::wordId).toArray())) {
      return words;
    }
    List<TimedWord> doubted = new ArrayList<>();
    for (TimedWord word : words) {
      float own = row.confidences()[doubted.size()];
      doubted.add(
          own >= 0 && own <= 1
              ? new TimedWord(word.wordId(), word.start(), word.end(), word.confidence() * own)
              : word);
    }
    return doubted;
  }
}
