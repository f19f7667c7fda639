/** Internal: tests whether two systems really differ. */
@NullMarked
package io.relattice.internal.significance;

import org.jspecify.annotations.NullMarked;
