/** The real OpenFst, for FAR archives, its other file types and operations on cyclic machines. */
@NullMarked
package io.relattice.openfst;

import org.jspecify.annotations.NullMarked;
