/** Internal: drawings of lattices, as Graphviz source and as SVG. */
@NullMarked
package io.relattice.internal.picture;

import org.jspecify.annotations.NullMarked;
