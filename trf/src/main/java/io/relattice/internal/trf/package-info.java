/** Trans-dimensional random field language models and their training. Internal. */
@NullMarked
package io.relattice.internal.trf;

import org.jspecify.annotations.NullMarked;
