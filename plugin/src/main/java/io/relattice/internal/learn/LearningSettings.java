package io.relattice.internal.learn;

/**
 * How {@link Learning} works.
 *
 * @param seconds what the work is planned for, on two cores
 * @param strict whether an empty lattice ends the run
 */
public record LearningSettings(double seconds, long seed, int threads, boolean strict) {}
