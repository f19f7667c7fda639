/** Finds the words of a list in a recognizer's output by their sound. */
@NullMarked
package io.relattice.internal.names;

import org.jspecify.annotations.NullMarked;
