/** The exception through which Relattice reports bad input. */
@NullMarked
package io.relattice.error;

import org.jspecify.annotations.NullMarked;
