/**
 * What {@code decode} writes: transcripts in each format, people's own files with other words, and
 * the list of changes.
 */
@NullMarked
package io.relattice.internal.output;

import org.jspecify.annotations.NullMarked;
