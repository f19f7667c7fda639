/**
 * Internal: deterministic automata with failure transitions, which all n-gram models compile to.
 */
@NullMarked
package io.relattice.internal.automaton;

import org.jspecify.annotations.NullMarked;
