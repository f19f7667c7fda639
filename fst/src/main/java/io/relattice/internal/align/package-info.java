/** Internal: aligns word sequences, and counts their errors. */
@NullMarked
package io.relattice.internal.align;

import org.jspecify.annotations.NullMarked;
