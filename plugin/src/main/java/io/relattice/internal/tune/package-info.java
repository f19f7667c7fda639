/** Minimum error rate training of the acoustic scale, the word penalty and all weights. */
@NullMarked
package io.relattice.internal.tune;

import org.jspecify.annotations.NullMarked;
