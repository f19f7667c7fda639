package io.relattice.internal.crf;

/** Training lattices intersected with a fixed set of features, wherever they are kept. */
public interface ComposedSet extends AutoCloseable {
  /**
   * Adds the {@link ForwardBackward.Sums} of all blocks to {@code slopes} in a fixed order, and
   * returns the loss.
   */
  double sum(Loss loss, double[] costs, double[] slopes);

  @Override
  void close();
}
