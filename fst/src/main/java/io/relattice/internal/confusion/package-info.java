/** Confusion networks: minimum Bayes risk decoding, word confidences and word times. */
@NullMarked
package io.relattice.internal.confusion;

import org.jspecify.annotations.NullMarked;
