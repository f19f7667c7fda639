/** Internal: transcripts as lines of text. */
@NullMarked
package io.relattice.internal.text;

import org.jspecify.annotations.NullMarked;
