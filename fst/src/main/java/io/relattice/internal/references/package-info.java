/** Internal: transcripts, and how references find their hypotheses. */
@NullMarked
package io.relattice.internal.references;

import org.jspecify.annotations.NullMarked;
