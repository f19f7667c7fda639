/** Internal: NIST's formats that go by recording, channel and time. */
@NullMarked
package io.relattice.internal.nist;

import org.jspecify.annotations.NullMarked;
