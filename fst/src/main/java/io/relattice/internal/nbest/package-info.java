/** N-best lists as input: tables, Kaldi's linear files and ESPnet's folders. */
@NullMarked
package io.relattice.internal.nbest;

import org.jspecify.annotations.NullMarked;
