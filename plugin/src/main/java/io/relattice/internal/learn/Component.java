package io.relattice.internal.learn;

/** A model that {@code learn} can train, in the order in which they are tried. */
enum Component {
  CORRECTIONS("corrections", "corrections"),
  /** Takes the place of the plain corrections, if it does better. */
  REWRITES("corrections", "corrections with rewrites"),
  NGRAM("ngram", "n-gram model"),
  VMM("vmm", "variable mixture model"),
  TRF("trf", "random field (TRF)"),
  // Last, so that it is judged by what it does to the lists that the others score.
  TRANSCRIPT_NGRAM("transcripts", "n-gram model of the transcripts alone");

  private final String stem;
  private final String description;

  Component(String stem, String description) {
    this.stem = stem;
    this.description = description;
  }

  /** In a learned system. */
  String fileName() {
    return stem + ".rlm";
  }

  boolean isLanguageModel() {
    return this != CORRECTIONS && this != REWRITES;
  }

  /** Whether it is trained on the user's text, beside the transcripts. */
  boolean readsText() {
    return isLanguageModel() && this != TRANSCRIPT_NGRAM;
  }

  @Override
  public String toString() {
    return description;
  }
}
