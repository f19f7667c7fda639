/** Internal: Kaldi's lattice archives, binary and text. */
@NullMarked
package io.relattice.internal.kaldi;

import org.jspecify.annotations.NullMarked;
