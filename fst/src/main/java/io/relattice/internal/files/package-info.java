/** Internal: the file system and the shell, with outputs that appear only when they are whole. */
@NullMarked
package io.relattice.internal.files;

import org.jspecify.annotations.NullMarked;
