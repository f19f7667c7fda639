/** Finds out a model file's kind and loads it. Internal. */
@NullMarked
package io.relattice.internal.models;

import org.jspecify.annotations.NullMarked;
