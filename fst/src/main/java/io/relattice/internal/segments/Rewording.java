package io.relattice.internal.segments;

import java.util.List;

/** The tokens {@code [from, to)}, and as many or fewer that stand for them. */
record Rewording(int from, int to, List<String> tokens) {}
