/** What several recognizers say at each place of a recording, and how their votes are counted. */
@NullMarked
package io.relattice.internal.votes;

import org.jspecify.annotations.NullMarked;
