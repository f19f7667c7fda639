package io.relattice.internal.vmm;

import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.numerics.Decimals;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Fits a {@link StrengthNetwork} to held-out tokens by Adam, with a step that falls to zero. */
final class StrengthFit {
  private static final int EPOCHS = 4;
  private static final int LARGEST_BATCH = 64;
  private static final int FEWEST_BATCHES = 50;
  private static final double STEP_SIZE = 0.01;
  private static final double MEAN_DECAY = 0.9;
  private static final double SQUARE_DECAY = 0.999;
  private static final double EPSILON = 1e-6;

  private final StrengthNetwork network;
  private final double[][] gradient;
  private final double[][] means;
  private final double[][] squares;
  private final int batchSize;
  private final int stepCount;
  private int step;

  private StrengthFit(StrengthNetwork network, int tokenCount) {
    this.network = network;
    gradient = network.zeros();
    means = network.zeros();
    squares = network.zeros();
    batchSize = Math.max(1, Math.min(LARGEST_BATCH, tokenCount / FEWEST_BATCHES));
    stepCount = EPOCHS * ((tokenCount + batchSize - 1) / batchSize);
  }

  /** Shuffles the tokens in place. Without any, all strengths stay about equal. */
  static StrengthNetwork fit(int slotCount, List<Evidence> tokens, long seed, Log log) {
    Random random = new Random(seed);
    StrengthFit fit =
        new StrengthFit(StrengthNetwork.initial(slotCount, tokens, random), tokens.size());
    Progress progress = new Progress(log, "fitting strengths", (long) EPOCHS * tokens.size());
    for (int epoch = 1; epoch <= EPOCHS && !tokens.isEmpty(); epoch++) {
      Collections.shuffle(tokens, random);
      double perplexity = fit.epoch(tokens, progress);
      log.detail(
          "strengths, epoch " + epoch + ": held-out perplexity " + Decimals.fixed(perplexity, 2));
      log.plot("Perplexity by epoch", "held-out", epoch, perplexity);
    }
    return fit.network;
  }

  private double epoch(List<Evidence> tokens, Progress progress) {
    StrengthNetwork.Pass pass = network.pass();
    double cost = 0;
    for (int done = 1; done <= tokens.size(); done++) {
      Evidence token = tokens.get(done - 1);
      cost -= Math.log(pass.forward(token));
      pass.backward(token, gradient);
      progress.advance(1);
      if (done % batchSize == 0 || done == tokens.size()) {
        update();
      }
    }
    return Math.exp(cost / tokens.size());
  }

  private void update() {
    double remaining = 1 - (double) step++ / stepCount;
    double stepSize = STEP_SIZE * remaining * Math.sqrt(1 - Math.pow(SQUARE_DECAY, step));
    for (int row = 0; row < gradient.length; row++) {
      for (int i = 0; i < gradient[row].length; i++) {
        double slope = gradient[row][i];
        means[row][i] = MEAN_DECAY * means[row][i] + (1 - MEAN_DECAY) * slope;
        squares[row][i] = SQUARE_DECAY * squares[row][i] + (1 - SQUARE_DECAY) * slope * slope;
        network.parameters[row][i] +=
            stepSize * means[row][i] / (Math.sqrt(squares[row][i]) + EPSILON);
        gradient[row][i] = 0;
      }
    }
  }
}
