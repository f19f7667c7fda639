/** Whole training runs: the searches on held-out data, the order of the stages, and checkpoints. */
@NullMarked
package io.relattice.internal.recipe;

import org.jspecify.annotations.NullMarked;
