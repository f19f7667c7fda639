/** Learns whom to believe among several recognizers. */
@NullMarked
package io.relattice.internal.voting;

import org.jspecify.annotations.NullMarked;
