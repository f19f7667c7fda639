/** The service interface through which a jar adds a kind of model. */
@NullMarked
package io.relattice.spi;

import org.jspecify.annotations.NullMarked;
