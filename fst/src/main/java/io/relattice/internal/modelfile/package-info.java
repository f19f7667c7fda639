/** Internal: the container that all of our binary files use. */
@NullMarked
package io.relattice.internal.modelfile;

import org.jspecify.annotations.NullMarked;
