package io.relattice.internal.trf;

import io.relattice.internal.field.Field;
import io.relattice.internal.field.ForwardPass;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.optimize.Lbfgs;
import java.util.stream.IntStream;

/** Maximizes the penalized likelihood of a field of word n-grams by L-BFGS on exact gradients. */
final class ExactFit implements Stage {
  private static final double TOLERANCE = 1e-6;
  private static final int REPORT = 10;

  private final Field field;
  private final DevText dev;
  private final TrfSettings settings;
  private final Log log;
  private final ForwardPass forward;
  private final double[] lengthShares;
  private final double[] means;
  private final double[] curvatures;
  private final double[] centre;
  private Lbfgs search;

  /** Starts from the field's weights, which the penalty also draws towards. */
  ExactFit(Field field, int[][] text, DevText dev, TrfSettings settings, Log log) {
    this.field = field;
    this.dev = dev;
    this.settings = settings;
    this.log = log;
    forward = new ForwardPass(field.features());
    Lengths lengths = Lengths.of(text);
    lengthShares =
        IntStream.rangeClosed(0, lengths.longest()).mapToDouble(lengths::share).toArray();
    Moments moments = Moments.of(field.features(), text);
    means = moments.means;
    curvatures =
        IntStream.range(0, means.length)
            .mapToDouble(i -> Math.max(moments.curvature(i), 1.0 / text.length) + settings.l2())
            .toArray();
    centre = IntStream.range(0, means.length).mapToDouble(i -> field.weights()[i]).toArray();
    search = Lbfgs.start(this::evaluate, centre, curvatures);
  }

  @Override
  public boolean step() {
    if (steps() == settings.approximation().iterations()
        || search.hasConverged(TOLERANCE)
        || !search.step()) {
      return false;
    }
    copyWeights();
    if (steps() % REPORT == 0 && dev.isEmpty()) {
      log.detail("iteration " + steps() + ": objective " + Decimals.fixed(search.value(), 5));
    } else if (steps() % REPORT == 0) {
      DevText.report(
          log,
          "iteration",
          steps(),
          "exact",
          dev.perplexity(field, forward.normalizers(field.weights(), lengthShares.length - 1)));
    }
    return true;
  }

  @Override
  public int steps() {
    return search.iterations();
  }

  @Override
  public void write(ByteOutput output) {
    search.write(output);
  }

  @Override
  public void read(ByteInput input) {
    search = Lbfgs.resume(this::evaluate, curvatures, input);
    copyWeights();
  }

  private double evaluate(double[] weights, double[] gradient) {
    log.progress("fitting the field", Double.NaN);
    double value = forward.expect(weights, lengthShares, gradient);
    for (int i = 0; i < weights.length; i++) {
      double offset = weights[i] - centre[i];
      value += settings.l2() * offset * offset / 2 - means[i] * weights[i];
      gradient[i] += settings.l2() * offset - means[i];
    }
    return value;
  }

  private void copyWeights() {
    field.change(
        (from, to) -> {
          for (int i = from; i < to; i++) {
            field.weights()[i] = (float) search.point()[i];
          }
        });
  }
}
