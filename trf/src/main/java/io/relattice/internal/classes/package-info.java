/** Word classes: exchange clustering, and the file that lists them. */
@NullMarked
package io.relattice.internal.classes;

import org.jspecify.annotations.NullMarked;
