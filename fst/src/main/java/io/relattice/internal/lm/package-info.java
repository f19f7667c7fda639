/** Internal: back-off n-gram models, their file formats and their mixtures. */
@NullMarked
package io.relattice.internal.lm;

import org.jspecify.annotations.NullMarked;
