/** Internal: HTK's Standard Lattice Format. */
@NullMarked
package io.relattice.internal.slf;

import org.jspecify.annotations.NullMarked;
