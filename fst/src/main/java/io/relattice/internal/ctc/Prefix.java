package io.relattice.internal.ctc;

/** Some whole words, the start of the next one, and the token that came last. */
final class Prefix {
  final History history;
  final WordPrefix prefix;
  final int token;

  /** What the guide charges for it. */
  final double guideCost;

  // The probability of all its alignments that end in a blank and of those that end in its token,
  // times that of the guide, over that of the best hypothesis. Then the same for the next frame.
  double afterBlank;
  double afterToken;
  double nextAfterBlank;
  double nextAfterToken;

  /** The last step for which it was listed. */
  int step = -1;

  // Of the word that is being spelled, by the likeliest way in.
  int startFrame;
  int endFrame;

  Prefix(History history, WordPrefix prefix, int token) {
    this.history = history;
    this.prefix = prefix;
    this.token = token;
    guideCost = history.guideCost + prefix.lookAhead;
  }

  double mass() {
    return afterBlank + afterToken;
  }
}
