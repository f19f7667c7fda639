package io.relattice.internal.trf;

import io.relattice.internal.field.Field;
import io.relattice.internal.field.Normalizers;
import io.relattice.internal.field.Streams;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import java.util.Arrays;
import java.util.Optional;

/** Augmented stochastic approximation of the weights and ζ: Figure 1 of Wang, Ou and Tan (2018). */
final class StochasticFit implements Stage {
  // Iterations between looks at the weights, and between reports and decisions to stop.
  private static final int LOOK = 10;
  private static final int WINDOW = 100;
  // After a fitted start ζ is nearly right, and large steps would only add noise.
  private static final double ZETA_OFFSET_SHARE = 1.0 / 15;

  private final Field field;
  private final TrfSettings.Approximation settings;
  private final double zetaOffset;
  private final long seed;
  private final DevText dev;
  private final Log log;
  private final Progress progress;
  private final LengthMixture mixture;
  private final Chains chains;
  private final WeightUpdate update;
  private final Average average;
  private final Optional<StoppingRule> stoppingRule;
  private int iteration;
  private boolean settled;

  /** Starts from the field's weights, whose normalizers are about {@code start}. */
  StochasticFit(
      Field field,
      int[][] text,
      DevText dev,
      Normalizers start,
      TrfSettings all,
      long seed,
      Log log) {
    this.field = field;
    this.settings = all.approximation();
    zetaOffset = all.epochs() > 0 ? ZETA_OFFSET_SHARE * settings.rates().offset() : 0;
    this.seed = seed;
    this.dev = dev;
    this.log = log;
    mixture = new LengthMixture(Lengths.of(text), all.maxLength(), settings.steadied());
    mixture.start(start);
    chains = new Chains(field, settings);
    chains.start(mixture, Streams.random(seed, 0));
    Moments moments = Moments.of(field.features(), text);
    update = new WeightUpdate(field, text, moments, all.l2(), settings);
    average = new Average(field, mixture.zeta);
    stoppingRule =
        dev.isEmpty() || settings.stopThreshold() == 0
            ? Optional.empty()
            : Optional.of(new StoppingRule(field, text, moments, dev.sentences()));
    progress = new Progress(log, "fitting the field", settings.iterations());
  }

  @Override
  public boolean step() {
    if (settled || iteration == settings.iterations()) {
      return false;
    }
    progress.advance(1);
    long stream = Streams.seed(seed, ++iteration);
    chains.advance(mixture.logWeights(), stream);
    double[] sampleWeights = mixture.importanceWeights(chains.samples);
    if (settings.steadied()) {
      mixture.calibrate(chains.samples, sampleWeights);
    }
    update.apply(
        chains,
        sampleWeights,
        (float) settings.rates().ofWeights(iteration),
        Streams.random(stream, -1));
    mixture.update(chains.samples, settings.rates().ofZeta(iteration, zetaOffset));
    if (iteration % LOOK == 0) {
      look();
    }
    if (iteration % WINDOW == 0) {
      endWindow();
    }
    return true;
  }

  @Override
  public int steps() {
    return iteration;
  }

  /** Leaves the final weights in the field, and returns the normalizers that ζ gives them. */
  Normalizers finish() {
    average.apply();
    return LengthMixture.normalizers(field, mixture.zeta);
  }

  @Override
  public void write(ByteOutput output) {
    output.writeInt(iteration).writeByte(settled ? 1 : 0);
    Arrays.stream(mixture.zeta).forEach(output::writeDouble);
    chains.write(output);
    update.write(output);
    average.write(output);
    stoppingRule.ifPresent(rule -> rule.write(output));
  }

  @Override
  public void read(ByteInput input) {
    iteration = input.readInt();
    progress.advance(iteration);
    settled = input.readByte() == 1;
    Arrays.setAll(mixture.zeta, bin -> input.readDouble());
    chains.read(input);
    update.read(input);
    average.read(input);
    stoppingRule.ifPresent(rule -> rule.read(input));
  }

  private void look() {
    stoppingRule.ifPresent(rule -> rule.observe(LengthMixture.normalizers(field, mixture.zeta)));
    if (settings.steadied() && iteration > settings.rates().firstStage()) {
      average.add();
    }
  }

  private void endWindow() {
    if (dev.isEmpty()) {
      log.detail("iteration " + iteration + " of " + settings.iterations());
    } else {
      DevText.report(
          log,
          "iteration",
          iteration,
          "by the trained normalizers",
          dev.perplexity(field, LengthMixture.normalizers(field, mixture.zeta)));
    }
    boolean flat = stoppingRule.map(rule -> rule.growth() < settings.stopThreshold()).orElse(false);
    settled = flat && iteration > settings.rates().firstStage();
  }
}
