/**
 * Operations that make one lattice from another, with its two costs apart and its alignments kept.
 */
@NullMarked
package io.relattice.internal.transform;

import org.jspecify.annotations.NullMarked;
