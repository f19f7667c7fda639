package io.relattice.internal.learn;

import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.model.SentenceModel;
import java.util.List;

/**
 * Finds out that an n-gram model was trained on some transcripts: it then has every n-gram of
 * nearly all long ones.
 */
final class SeenTranscripts {
  private static final int SHORTEST = 8;
  private static final int FEWEST = 10;
  private static final double SHARE = 0.9;

  private SeenTranscripts() {}

  static boolean canTell(SentenceModel model) {
    return model instanceof BackoffModel;
  }

  /** False for the models that do not tell. */
  static boolean by(SentenceModel model, List<Example> samples) {
    if (!(model instanceof BackoffModel ngrams) || ngrams.order() < 3) {
      return false;
    }
    List<List<String>> sentences =
        samples.stream()
            .map(Example::words)
            .filter(words -> words.size() >= SHORTEST)
            .distinct()
            .toList();
    return sentences.size() >= FEWEST
        && sentences.stream().filter(words -> hasEveryNgram(ngrams, words)).count()
            >= SHARE * sentences.size();
  }

  private static boolean hasEveryNgram(BackoffModel model, List<String> words) {
    FailureAutomaton automaton = model.automaton();
    long state = automaton.start();
    for (String word : words) {
      int wordId = model.wordId(word);
      long arc = wordId < 0 ? FailureAutomaton.NONE : automaton.findArc(state, wordId);
      if (arc == FailureAutomaton.NONE) {
        return false;
      }
      state = automaton.target(arc);
    }
    return true;
  }
}
