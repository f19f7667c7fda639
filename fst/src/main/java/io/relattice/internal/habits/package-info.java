/**
 * What a learned system knows of its speech beside its models: how it looked, and how it is
 * written.
 */
@NullMarked
package io.relattice.internal.habits;

import org.jspecify.annotations.NullMarked;
