/** Internal: best paths, intersection with models, and oracle paths. */
@NullMarked
package io.relattice.internal.search;

import org.jspecify.annotations.NullMarked;
