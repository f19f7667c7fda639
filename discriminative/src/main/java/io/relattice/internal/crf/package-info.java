/**
 * Conditional random fields over lattices: losses, their gradients, and features by expected count.
 */
@NullMarked
package io.relattice.internal.crf;

import org.jspecify.annotations.NullMarked;
