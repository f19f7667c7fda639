package io.relattice.internal.segments;

/** What is done to a recognizer's words before any model sees them. No step needs training. */
public record Tidying(boolean endsLoops, NumberStyle numbers, boolean joinsLetters) {
  public static final Tidying NONE = new Tidying(false, NumberStyle.WORDS, false);

  public boolean isNone() {
    // A record's equals takes 20 ms to link, which every command would pay.
    return !endsLoops && numbers == NumberStyle.WORDS && !joinsLetters;
  }

  public Tidying withLoopsEnded(boolean value) {
    return new Tidying(value, numbers, joinsLetters);
  }

  public Tidying with(NumberStyle other) {
    return new Tidying(endsLoops, other, joinsLetters);
  }

  public Tidying joiningLetters() {
    return new Tidying(endsLoops, numbers, true);
  }

  /** What is right for any speech, whatever the habits of its references. */
  public Tidying onlyLoops() {
    return NONE.withLoopsEnded(endsLoops);
  }
}
