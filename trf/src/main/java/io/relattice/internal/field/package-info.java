/** Random fields over sentences: their conditionals, samplers and normalizers. Internal. */
@NullMarked
package io.relattice.internal.field;

import org.jspecify.annotations.NullMarked;
