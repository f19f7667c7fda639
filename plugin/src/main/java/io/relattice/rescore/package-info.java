/**
 * The API for embedding Relattice in a JVM program; start at {@link io.relattice.rescore.Rescorer}.
 */
@NullMarked
package io.relattice.rescore;

import org.jspecify.annotations.NullMarked;
