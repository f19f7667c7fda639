/** Internal: gzip, xz, bzip2 and zstd. */
@NullMarked
package io.relattice.internal.compression;

import org.jspecify.annotations.NullMarked;
