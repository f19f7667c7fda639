/** Internal: OpenFst's file formats, in pure Java. */
@NullMarked
package io.relattice.internal.openfst;

import org.jspecify.annotations.NullMarked;
