/** Aligns the output of several recognizers, and weighs their votes by what was learned. */
@NullMarked
package io.relattice.internal.combine;

import org.jspecify.annotations.NullMarked;
