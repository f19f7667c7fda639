/** The HTML report of an evaluation, a tuning or a training run. Internal. */
@NullMarked
package io.relattice.internal.report;

import org.jspecify.annotations.NullMarked;
