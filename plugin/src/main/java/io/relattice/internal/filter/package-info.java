/** The chain of operations that {@code relattice filter} takes each utterance through. */
@NullMarked
package io.relattice.internal.filter;

import org.jspecify.annotations.NullMarked;
