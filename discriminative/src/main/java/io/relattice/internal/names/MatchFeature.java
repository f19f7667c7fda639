package io.relattice.internal.names;

import java.util.Locale;

/**
 * What tells whether a name was said where other words were heard. The weighted sum is the
 * logarithm of the odds.
 */
enum MatchFeature {
  BIAS(-0.25),
  /** The logarithm of the number of names. */
  LIST_SIZE(-1.32),
  /** The edit distance between the sounds. */
  DISTANCE(-1.61),
  /** The same for each sound of the name. */
  RELATIVE_DISTANCE(-0.98),
  /** The share of the letters that differ. */
  SPELLING(-2.62),
  /** The logarithm of the number of the name's sounds. */
  LENGTH(1.89),
  /** The rarity of the rarest word that would go. */
  RAREST(0.49),
  /** The summed rarities of the other words that would go. */
  OTHERS(0.27),
  /** The number of those others. */
  OTHER_COUNT(0.96),
  /** 1 if no list of English words has the rarest. */
  UNKNOWN(-0.45),
  /** The summed rarities of the name's words that were heard right. */
  SHARED(0.18),
  /** The rarity of the rarest word that would come. */
  NEW_WORD(0),
  /** 1 for a surname on its own. */
  SURNAME(-0.69),
  /** 1 if the name would get the ending of a plural or a possessive. */
  ENDING(-3.15),
  /** 1 if a word that would go has a capital inside a sentence. */
  CAPITAL(1.78),
  /** 1 if the letters that go or those that come are the start of the others. */
  PREFIX(0.64),
  /** 1 if the letters are the same, and only parted in another way, as in "M and A" for "M&A". */
  SAME_LETTERS(-0.65),

  /**
   * 1 if the words that would go start or end with a very common one, which may be no part of the
   * name.
   */
  COMMON_EDGE(0.06),
  /**
   * The logarithm of how often the recording has the rarest word that would go, if that is a rare
   * one.
   */
  REPEATED(-0.55),
  /** 1 if the recording has the rarest word that would come in another place. */
  SEEN(-6.03),
  /**
   * The same times the logarithm of the recording's length: a short one seldom has a name twice.
   */
  SEEN_IN_LONG(0.85),
  /** The rarity of the rarest word that would go, if several would. */
  RAREST_OF_SEVERAL(-0.15),
  /** The distance times the number of the other words that would go. */
  DISTANCE_OF_SEVERAL(-1.08),
  /** 1 if any of the name's words was heard right. */
  ANY_SHARED(2.65),
  /** The number of letters that agree at the start, up to four. */
  SAME_START(0.36),
  /** The same at the end. */
  SAME_END(0.3),
  /** How much less sure than usual the recognizer says it is of a word that would go. */
  DOUBT(3);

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
