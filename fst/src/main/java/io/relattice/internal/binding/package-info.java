/** Internal: the real OpenFst, called through JNA. Nothing on the default path loads it. */
@NullMarked
package io.relattice.internal.binding;

import org.jspecify.annotations.NullMarked;
