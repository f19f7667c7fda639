/** Internal: streams of utterances from and to files, directories and Kaldi specifiers. */
@NullMarked
package io.relattice.internal.archive;

import org.jspecify.annotations.NullMarked;
