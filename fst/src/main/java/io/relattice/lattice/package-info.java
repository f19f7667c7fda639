/** Lattices and the vocabularies that name their words. */
@NullMarked
package io.relattice.lattice;

import org.jspecify.annotations.NullMarked;
