/** Templates over words and classes, and the features that they find in a text. Internal. */
@NullMarked
package io.relattice.internal.features;

import org.jspecify.annotations.NullMarked;
