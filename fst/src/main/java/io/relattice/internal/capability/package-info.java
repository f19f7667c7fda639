/**
 * What some models can do beyond scoring. Commands ask for these and know no model kind. Internal.
 */
@NullMarked
package io.relattice.internal.capability;

import org.jspecify.annotations.NullMarked;
