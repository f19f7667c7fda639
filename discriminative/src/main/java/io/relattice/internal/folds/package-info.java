/** Language models that have not seen the transcripts they score. */
@NullMarked
package io.relattice.internal.folds;

import org.jspecify.annotations.NullMarked;
