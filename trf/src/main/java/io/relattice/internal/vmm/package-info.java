/**
 * The variable mixture model (Lang, 2011): each feature of a context predicts the next word, and
 * the predictions are mixed by their strengths.
 */
@NullMarked
package io.relattice.internal.vmm;

import org.jspecify.annotations.NullMarked;
