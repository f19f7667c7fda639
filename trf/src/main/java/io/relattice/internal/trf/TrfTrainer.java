package io.relattice.internal.trf;

import io.relattice.error.RelatticeException;
import io.relattice.internal.features.FeatureIndex;
import io.relattice.internal.field.Annealing;
import io.relattice.internal.field.Field;
import io.relattice.internal.field.ForwardPass;
import io.relattice.internal.field.Normalizers;
import io.relattice.internal.field.ParticleSweep;
import io.relattice.internal.field.Streams;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.Sentences;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Trains a {@link TrfModel}: features, a start, the fit, and then independent normalizers. */
public final class TrfTrainer {
  private static final int SMC_RUNS = 16;
  private static final int AIS_RUNS = 10;
  // The first ζ need only be rough.
  private static final int ROUGH_RUNS = 4;
  private static final int ROUGH_PARTICLES = 1000;
  private static final double LEAST_PARTICLE_SHARE = 0.05;
  private static final double MOST_ERROR = 0.02;

  /** Checkpoints take at most this share of the time. */
  private static final double SAVING_SHARE = 0.01;

  /** Each has its own stream of random numbers. Another number would change what a seed trains. */
  private enum Component {
    CONDITIONAL(0xC8563266),
    REGRESSION(0xD1D432CF),
    ROUGH_NORMALIZERS(0x4DE26B48),
    FIT(0x00010FF1),
    NORMALIZERS(0x715271EE);

    final int stream;

    Component(int stream) {
      this.stream = stream;
    }
  }

  private final TrfSettings settings;
  private final TrfText text;
  private final Checkpoint checkpoint;
  private final Log log;
  private final Field field;
  private final int[][] pieces;
  private final Lengths lengths;
  private final DevText dev;

  private TrfTrainer(
      TrfSettings settings, TrfText text, Checkpoint checkpoint, int threads, Log log) {
    this.settings = settings;
    this.text = text;
    this.checkpoint = checkpoint;
    this.log = log;
    log.progress("collecting features", Double.NaN);
    int[] minCounts =
        settings.cutoffs().stream().mapToInt(cutoff -> (int) (cutoff + 1.0)).toArray();
    field =
        new Field(
            FeatureIndex.collect(
                settings.templates(), text.classes(), text.sentences(), minCounts, threads),
            threads);
    pieces = text.pieces(settings.maxLength() + LengthMixture.SHARED_LENGTHS);
    lengths = Lengths.of(text.sentences());
    dev = new DevText(text.dev(), lengths);
  }

  /** The text must have a word. */
  public static TrfModel train(
      TrfSettings settings, TrfText text, Checkpoint checkpoint, int threads, Log log) {
    return new TrfTrainer(settings, text, checkpoint, threads, log).train();
  }

  private TrfModel train() {
    int size = field.features().size();
    if (size == 0) {
      throw new RelatticeException(
          "the text has none of these features; choose others, or lower the cut-offs");
    }
    log.note(
        Decimals.counted(size, "feature")
            + " of "
            + Decimals.counted(settings.templates().size(), "template"));
    if (lengths.longest() > settings.maxLength()) {
      long longer =
          Math.round(lengths.shareFrom(settings.maxLength() + 1) * text.sentences().length);
      log.note(
          "sentences of more than "
              + Decimals.counted(settings.maxLength(), "word")
              + " share one model and are fitted in pieces; the text has "
              + Decimals.grouped(longer));
    }
    if (settings.epochs() > 0) {
      field.setWeights(
          checkpoint.remember(
              "start",
              input -> input.readFloats(size),
              (weights, output) -> output.writeFloats(weights),
              this::start));
      checkpoint.forget("epochs");
    }
    Optional<Normalizers> trained = fit();
    Normalizers normalizers = normalize();
    warnIfUncertain(normalizers);
    return new TrfModel(
        text.words(),
        field.features(),
        field.weights(),
        lengths,
        normalizers,
        trained.orElse(normalizers),
        BackoffModel.DEFAULT_UNKNOWN_COST);
  }

  private float[] start() {

    run(
        "epochs",
        new ConditionalFit(
            field, pieces, text.dev(), settings.epochs(), seed(Component.CONDITIONAL), log));

    double residual = LogTotalRegression.apply(field, pieces, seed(Component.REGRESSION), log);
    log.detail(
        "the field departs from the next-word model by "
            + Decimals.fixed(residual, 3)
            + " in the cost of a word (RMS)");
    return field.weights();
  }

  /** Returns the normalizers that the method tracks, if it does. */
  private Optional<Normalizers> fit() {

    if (settings.method() == TrfSettings.Method.EXACT) {
      run("iterations", new ExactFit(field, pieces, dev, settings, log));
      return Optional.empty();
    }
    Normalizers rough =
        ParticleSweep.estimate(
            field,
            populations(ROUGH_PARTICLES),
            ROUGH_RUNS,
            seed(Component.ROUGH_NORMALIZERS),
            log);
    StochasticFit fit =
        new StochasticFit(field, pieces, dev, rough, settings, seed(Component.FIT), log);
    run("iterations", fit);
    if (fit.steps() < settings.approximation().iterations()) {
      log.note(
          "stopped after "
              + Decimals.counted(fit.steps(), "iteration")
              + ", as the gap between training and dev likelihood no longer grows");
    }
    return Optional.of(fit.finish());
  }

  private Normalizers normalize() {
    long seed = seed(Component.NORMALIZERS);
    if (settings.normalizer() == Normalizers.Method.EXACT) {
      return new ForwardPass(field.features()).normalizers(field.weights(), longestNormalized());
    } else if (settings.normalizer() == Normalizers.Method.AIS) {
      return new Annealing(
              field, settings.approximation().sampler(), longestNormalized(), AIS_RUNS, seed)
          .estimate(settings.effort(), log);
    }
    return ParticleSweep.estimate(field, populations(settings.effort()), SMC_RUNS, seed, log);
  }

  private void warnIfUncertain(Normalizers normalizers) {
    int[] all = Arrays.stream(pieces).mapToInt(piece -> piece.length).toArray();
    double error = normalizers.standardError(all) / Sentences.tokenCount(pieces);
    if (error > MOST_ERROR) {
      log.warn(
          "the normalizers leave perplexities uncertain by "
              + Decimals.fixed(100 * error, 0)
              + "% or more; raise --particles or --annealing-steps. If that fails, the field has"
              + " runaway mass: use fewer skip features");
    }
  }

  /** Far enough past the features' reach that the normalizers can go on in a straight line. */
  private int longestNormalized() {
    return Math.max(
        Math.min(lengths.longest(), settings.maxLength()), 4 * (field.features().reach() + 2));
  }

  /** An error at one length passes to all longer ones, so it matters less where few are longer. */
  private int[] populations(int particles) {
    return IntStream.rangeClosed(0, longestNormalized())
        .map(
            length ->
                (int)
                    Math.ceil(
                        particles
                            * Math.min(
                                1,
                                Math.max(
                                    LEAST_PARTICLE_SHARE, Math.sqrt(lengths.shareFrom(length))))))
        .toArray();
  }

  private void run(String name, Stage stage) {
    checkpoint.load(
        name,
        input -> {
          stage.read(input);
          return stage;
        });

    for (long due = System.nanoTime(); stage.step(); ) {
      long now = System.nanoTime();
      if (now - due >= 0) {
        checkpoint.save(name, stage::write);
        due = now + (long) ((System.nanoTime() - now) / SAVING_SHARE);
      }
    }
  }

  private long seed(Component part) {
    return Streams.seed(settings.seed(), part.stream);
  }
}
