/** Internal: what a reader gives, and the short segments that the second pass works on. */
@NullMarked
package io.relattice.internal.recording;

import org.jspecify.annotations.NullMarked;
