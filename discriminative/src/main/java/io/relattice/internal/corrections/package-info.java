/**
 * The n-gram correction model of Roark et al. (2004): its features, its automaton and its files.
 */
@NullMarked
package io.relattice.internal.corrections;

import org.jspecify.annotations.NullMarked;
