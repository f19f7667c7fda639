/** Reads the frame posteriors of CTC models, and searches them for word lattices. */
@NullMarked
package io.relattice.internal.ctc;

import org.jspecify.annotations.NullMarked;
