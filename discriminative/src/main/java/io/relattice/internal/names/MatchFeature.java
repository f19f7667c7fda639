package io.relattice.internal.names;

import java.util.Locale;

/**
 * What tells whether a name was said where other words were heard. The weighted sum is the
 * logarithm of the odds.
 */
enum MatchFeature {
  BIAS(10.58),
  /** The logarithm of the number of names. */
  LIST_SIZE(-2.68),
  /** The edit distance between the sounds. */
  DISTANCE(-2.25),
  /** The same for each sound of the name. */
  RELATIVE_DISTANCE(-0.08),
  /** The share of the letters that differ. */
  SPELLING(-5.51),
  /** The logarithm of the number of the name's sounds. */
  LENGTH(1.74),
  /** The rarity of the rarest word that would go. */
  RAREST(0.51),
  /** The summed rarities of the other words that would go. */
  OTHERS(0.36),
  /** The number of those others. */
  OTHER_COUNT(-0.43),
  /** 1 if no list of English words has the rarest. */
  UNKNOWN(-2.31),
  /** The summed rarities of the name's words that were heard right. */
  SHARED(0.34),
  /** The rarity of the rarest word that would come. */
  NEW_WORD(-0.25),
  /** 1 for a surname on its own. */
  SURNAME(-1.33),
  /** 1 if the name would get the ending of a plural or a possessive. */
  ENDING(-3.43),
  /** 1 if a word that would go has a capital inside a sentence. */
  CAPITAL(1.05),
  /** 1 if the letters that go or those that come are the start of the others. */
  PREFIX(1.79),
  /** 1 if the letters are the same, and only parted in another way, as in "M and A" for "M&A". */
  SAME_LETTERS(-2.19),
  /**
   * 1 if the words that would go start or end with a very common one, which may be no part of the
   * name.
   */
  COMMON_EDGE(0.22),
  /**
   * The logarithm of how often the recording has the rarest word that would go, if that is a rare
   * one.
   */
  REPEATED(-0.82),
  /** 1 if the recording has the rarest word that would come in another place. */
  SEEN(-7.28),
  /**
   * The same times the logarithm of the recording's length: a short one seldom has a name twice.
   */
  SEEN_IN_LONG(0.89),
  /** The rarity of the rarest word that would go, if several would. */
  RAREST_OF_SEVERAL(-0.01),
  /** The distance times the number of the other words that would go. */
  DISTANCE_OF_SEVERAL(-0.69),
  /** 1 if any of the name's words was heard right. */
  ANY_SHARED(1.31),
  /** The number of letters that agree at the start, up to four. */
  SAME_START(0.21),
  /** The same at the end. */
  SAME_END(0.19),
  /** How much less sure than usual the recognizer says it is of a word that would go. */
  DOUBT(3),
  /** 1 if the name has an ampersand, and its letters are the heard ones. */
  AMPERSAND(2.63),
  /**
   * The rarity of the new word, if the recording has the old one with a capital inside any
   * sentence: the recognizer took it for a name there.
   */
  CAPITAL_ELSEWHERE(0.08),
  /**
   * The logarithm of how often the recording has these very words in a row, times {@link #LENGTH}.
   * A name that the recognizer lacks comes out in the same pieces again and again.
   */
  REPEATED_PHRASE(0.9),
  /** That logarithm times the number of single letters among the words. */
  REPEATED_LETTERS(-0.24),
  /** {@link #SPELLING} times {@link #SEEN_IN_LONG}: a name that was said may look less alike. */
  SPELLING_IF_SEEN(0.42),
  /**
   * {@link #LIST_SIZE} times {@link #NEW_WORD}: the common words of a long list are seldom meant.
   */
  NEW_WORD_IN_LONG_LIST(0.12),
  /** {@link #LENGTH} if the old word is {@link #UNKNOWN}. */
  LENGTH_IF_UNKNOWN(1.7),
  /** 1 for a {@link #PREFIX} with a {@link #CAPITAL}, which is likely a name of its own. */
  PREFIX_WITH_CAPITAL(-2.84),
  /** How far the old words are from rare, if the name has several. */
  COMMON_IN_PHRASE(0.44),
  /** 1 if only the name has an apostrophe. */
  APOSTROPHE(-1),
  /** 1 if the one is the other with an s. */
  PLURAL(-1.73);

  static final int COUNT = values().length;

  private final double usualWeight;

  MatchFeature(double usualWeight) {
    this.usualWeight = usualWeight;
  }

  double usualWeight() {
    return usualWeight;
  }

  @SuppressWarnings("EnumOrdinal") // Only an index into arrays in memory.
  int index() {
    return ordinal();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
