/**
 * The choices that make a second pass, before any file is loaded, and the file that stores them.
 */
@NullMarked
package io.relattice.internal.weights;

import org.jspecify.annotations.NullMarked;
