/** Minimization of smooth functions of many variables. */
@NullMarked
package io.relattice.internal.optimize;

import org.jspecify.annotations.NullMarked;
