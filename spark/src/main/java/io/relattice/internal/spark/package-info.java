/**
 * CRF training on Apache Spark: executors keep the lattices, and the driver runs the local recipe.
 */
@NullMarked
package io.relattice.internal.spark;

import org.jspecify.annotations.NullMarked;
