/** Internal: estimates back-off n-gram models from text. */
@NullMarked
package io.relattice.internal.lm.estimate;

import org.jspecify.annotations.NullMarked;
