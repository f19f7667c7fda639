/** Internal: what the user hears while work goes on, and the wording of errors. */
@NullMarked
package io.relattice.internal.log;

import org.jspecify.annotations.NullMarked;
