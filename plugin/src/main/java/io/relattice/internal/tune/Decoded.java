package io.relattice.internal.tune;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.description.PassDescription;

/**
 * What {@code decode} gives on the tuning set with some weights.
 *
 * @param words each segment's best words, as ids of the lattices' vocabulary
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Decoded(PassDescription weights, int[][] words, ErrorCounts errors) {}
