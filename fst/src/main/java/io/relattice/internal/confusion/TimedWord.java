package io.relattice.internal.confusion;

/**
 * A word of a transcript.
 *
 * @param start in seconds, as is {@code end}
 * @param confidence the share of the lattice's probability that has this word in this place
 */
public record TimedWord(int wordId, double start, double end, double confidence) {}
