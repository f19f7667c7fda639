/** Lattices prepared for training, in blocks that live in memory or on disk. */
@NullMarked
package io.relattice.internal.examples;

import org.jspecify.annotations.NullMarked;
