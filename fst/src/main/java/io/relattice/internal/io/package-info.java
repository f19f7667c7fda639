/** Internal: bytes and lines in and out, with errors that name their place. */
@NullMarked
package io.relattice.internal.io;

import org.jspecify.annotations.NullMarked;
