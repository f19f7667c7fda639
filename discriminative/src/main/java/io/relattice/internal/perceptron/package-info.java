/** The averaged perceptron over lattices. */
@NullMarked
package io.relattice.internal.perceptron;

import org.jspecify.annotations.NullMarked;
