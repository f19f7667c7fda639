package io.relattice.internal.learn;

/**
 * How {@link Learning} works.
 *
 * @param seconds what the work is planned for, on two cores
 * @param caution how many errors a word counts for that was right and is made wrong
 * @param insistsOnRewrites whether rewrites are tried even where they do not fit the budget
 * @param strict whether an empty lattice ends the run
 */
public record LearningSettings(
    double seconds,
    double caution,
    boolean insistsOnRewrites,
    long seed,
    int threads,
    boolean strict) {}
