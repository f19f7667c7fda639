/** Internal: word error rates, and references matched to lattices. */
@NullMarked
package io.relattice.internal.wer;

import org.jspecify.annotations.NullMarked;
