/** The two interfaces through which models score word sequences. */
@NullMarked
package io.relattice.model;

import org.jspecify.annotations.NullMarked;
