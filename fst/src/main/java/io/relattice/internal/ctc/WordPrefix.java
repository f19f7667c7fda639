package io.relattice.internal.ctc;

import org.jspecify.annotations.Nullable;

/** The letters of a word so far, as a node of the tree of all that one search has spelled. */
final class WordPrefix {
  final int index;
  final int length;

  /** Its letters after the last with which some known word starts. */
  final int strayLetters;

  final LetterTree.@Nullable Node known;
  final LetterTree.@Nullable Node name;

  /** What the whole word is likely to cost, in nats of the acoustic model. */
  double lookAhead;

  /** As the guide's scorers know it; 0 until it was a whole word. */
  int wordId;

  private final @Nullable WordPrefix parent;
  private final char letter;
  private @Nullable WordPrefix firstChild;
  private @Nullable WordPrefix nextSibling;

  /** The empty one. */
  WordPrefix(LetterTree lexicon, LetterTree names) {
    index = 0;
    length = 0;
    strayLetters = 0;
    known = lexicon.root();
    name = names.root();
    parent = null;
    letter = 0;
  }

  /** A new child. */
  WordPrefix(WordPrefix parent, char letter, int index) {
    this.parent = parent;
    this.letter = letter;
    this.index = index;
    length = parent.length + 1;
    known = parent.known == null ? null : parent.known.after(letter);
    strayLetters = known == null ? parent.strayLetters + 1 : 0;
    name = parent.name == null ? null : parent.name.after(letter);
    nextSibling = parent.firstChild;
    parent.firstChild = this;
  }

  /** Null if it has not been made yet. */
  @Nullable WordPrefix after(char next) {
    WordPrefix child = firstChild;
    while (child != null && child.letter != next) {
      child = child.nextSibling;
    }
    return child;
  }

  /** Whether the other one starts with it. */
  boolean leadsTo(WordPrefix other) {
    WordPrefix start = other;
    while (start != null && start.length > length) {
      start = start.parent;
    }
    return equals(start);
  }

  String text() {
    char[] letters = new char[length];
    for (WordPrefix at = this; at != null && at.length > 0; at = at.parent) {
      letters[at.length - 1] = at.letter;
    }
    return new String(letters);
  }
}
