/** Applies weighted models to lattices: what the embedding API and the commands share. Internal. */
@NullMarked
package io.relattice.internal.rescore;

import org.jspecify.annotations.NullMarked;
