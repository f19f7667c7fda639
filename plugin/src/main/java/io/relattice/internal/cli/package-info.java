/**
 * The command line. Internal: its commands, flags and output are the contract, not these classes.
 */
@NullMarked
package io.relattice.internal.cli;

import org.jspecify.annotations.NullMarked;
