package io.relattice.internal.vmm;

/** The last words of the sentence so far. Each is a feature that predicts itself. */
final class RecentWords {
  private final Lexicon lexicon;
  private final int window;
  private int size;
  private int matches;

  RecentWords(Lexicon lexicon, FeatureSet features) {
    this.lexicon = lexicon;
    window = features.recentWords();
  }

  /** Looks back from a position of a {@link PaddedText}. */
  void scan(int[] text, int position) {
    size = 0;
    matches = 0;
    for (int at = position - 1; position - at <= window && PaddedText.isPredicted(text, at); at--) {
      // Two unknown words are seldom the same word.
      if (lexicon.isSeen(text[at])) {
        size++;
        matches += text[at] == text[position] ? 1 : 0;
      }
    }
  }

  int size() {
    return size;
  }

  /** How many of them are the word at the position. */
  int matches() {
    return matches;
  }
}
