/** Whole-sentence maximum entropy models over a back-off prior (Amaya and Benedí, 2000). */
@NullMarked
package io.relattice.internal.wsme;

import org.jspecify.annotations.NullMarked;
