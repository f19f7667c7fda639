/** Internal: work on several threads, with results that do not depend on how many. */
@NullMarked
package io.relattice.internal.parallel;

import org.jspecify.annotations.NullMarked;
