/** Internal: the tables of options, which turn names and text into typed settings. */
@NullMarked
package io.relattice.internal.options;

import org.jspecify.annotations.NullMarked;
