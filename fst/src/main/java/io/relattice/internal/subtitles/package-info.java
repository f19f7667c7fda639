/** Internal: SubRip and WebVTT. */
@NullMarked
package io.relattice.internal.subtitles;

import org.jspecify.annotations.NullMarked;
