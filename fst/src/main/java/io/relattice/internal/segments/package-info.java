/** Internal: cuts long recordings into short segments. */
@NullMarked
package io.relattice.internal.segments;

import org.jspecify.annotations.NullMarked;
