package io.relattice.internal.trf;

import io.relattice.internal.features.FeatureTable;
import io.relattice.internal.features.Template;
import io.relattice.internal.features.Tokens;
import io.relattice.internal.field.Field;
import io.relattice.internal.field.NextWord;
import io.relattice.internal.field.Streams;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.words.Sentences;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;

/**
 * Fits the weights as a next-word model, by AdaGrad on exact gradients. A few passes over the text
 * come close to the optimum, which sampled gradients need hundreds for. The field ends with the
 * mean of the last pass's weights.
 */
final class ConditionalFit implements Stage {
  // Fixed, as the order of floating-point sums must not depend on the number of threads.
  private static final int SHARDS = 4;
  private static final int BATCHES = 64;
  // For up to eight features at a word. More of them move together, so each must move less.
  private static final double RATE = 1.5;
  private static final double RATE_FEATURES = 8;
  // Damps the first steps of rare features.
  private static final float FIRST_SQUARE = 5;

  private final Field field;
  private final int[][] text;
  private final int[][] dev;
  private final int epochs;
  private final float rate;
  private final long seed;
  private final Log log;
  private final NextWord[] models = new NextWord[SHARDS];
  private final float[][] gradients = new float[SHARDS][];
  private final float[] precisions;
  private float[] squares;
  private float[] weights;
  private int epoch;

  ConditionalFit(Field field, int[][] text, int[][] dev, int epochs, long seed, Log log) {
    this.field = field;
    this.text = text;
    this.dev = dev;
    this.epochs = epochs;
    int placements = field.features().templates().stream().mapToInt(Template::placements).sum();
    rate = (float) (RATE * Math.sqrt(Math.min(1, RATE_FEATURES / placements)));
    this.seed = seed;
    this.log = log;
    int size = field.features().size();
    Arrays.setAll(models, shard -> new NextWord(field));
    Arrays.setAll(gradients, shard -> new float[size]);
    precisions = new float[size];
    for (FeatureTable table : field.features().tables()) {
      Arrays.fill(
          precisions,
          table.first(),
          table.first() + table.size(),
          (float) (1 / priorVariance(table.template())));
    }
    squares = new float[size];
    Arrays.fill(squares, FIRST_SQUARE);
    weights = new float[size];
  }

  /** Features that reach far back, skip words or use classes overfit more. Chosen on dev text. */
  private static double priorVariance(Template template) {
    double span = template.reach() + 1;

    return (template.usesClasses() ? 9 : 18) * (template.skips() ? 0.15 : 1) / (span * span);
  }

  @Override
  public boolean step() {
    if (epoch == epochs) {
      return false;
    }
    int[][] shuffled = text.clone();
    Collections.shuffle(Arrays.asList(shuffled), new Random(Streams.seed(seed, epoch++)));
    int batches = Math.min(BATCHES, shuffled.length);
    float[] mean = new float[weights.length];
    field.setWeights(weights);
    for (int batch = 0; batch < batches; batch++) {
      log.progress("fitting a next-word model", (epoch - 1 + (double) batch / batches) / epochs);
      addGradients(shuffled, batch, batches);
      float mix = 1f / (batch + 1);
      field.change((from, to) -> update(from, to, 1f / batches, mean, mix));
    }
    weights = field.weights().clone();
    field.setWeights(mean);
    if (dev.length > 0) {
      DevText.report(log, "epoch", epoch, "as a next-word model", devPerplexity());
    }
    return true;
  }

  @Override
  public int steps() {
    return epoch;
  }

  @Override
  public void write(ByteOutput output) {
    output.writeInt(epoch).writeFloats(weights).writeFloats(squares).writeFloats(field.weights());
  }

  @Override
  public void read(ByteInput input) {
    epoch = input.readInt();
    weights = input.readFloats(weights.length);
    squares = input.readFloats(weights.length);
    field.setWeights(input.readFloats(weights.length));
  }

  private void addGradients(int[][] sentences, int batch, int batches) {
    Parallel.forEach(
        SHARDS,
        field.threads(),
        shard -> {
          Tokens tokens = field.features().newTokens();
          for (int i = batch + shard * batches; i < sentences.length; i += SHARDS * batches) {
            models[shard].addGradient(tokens.set(sentences[i]), gradients[shard]);
          }
          models[shard].flush(gradients[shard]);
        });
  }

  /** One loop for each formula, as the compiler vectorizes only short ones. */
  private void update(int from, int to, float batchShare, float[] mean, float mix) {
    float[] current = field.weights();
    float[] sum = gradients[0];
    for (int shard = 1; shard < SHARDS; shard++) {
      float[] part = gradients[shard];
      for (int i = from; i < to; i++) {
        sum[i] += part[i];
      }
      Arrays.fill(part, from, to, 0);
    }
    for (int i = from; i < to; i++) {
      sum[i] -= batchShare * precisions[i] * current[i];
      squares[i] += sum[i] * sum[i];
    }
    for (int i = from; i < to; i++) {
      current[i] += rate * sum[i] / (float) Math.sqrt(squares[i]);
      mean[i] += mix * (current[i] - mean[i]);
    }
    Arrays.fill(sum, from, to, 0);
  }

  private double devPerplexity() {
    double[] costs = new double[SHARDS];
    Parallel.forEach(
        SHARDS,
        field.threads(),
        shard -> {
          Tokens tokens = field.features().newTokens();
          for (int i = shard; i < dev.length; i += SHARDS) {
            costs[shard] -= field.potentialFrom(tokens.set(dev[i]), 1);
            for (int position = 1; position <= tokens.length() + 1; position++) {
              costs[shard] += models[shard].logTotal(tokens, position);
            }
          }
        });
    return Math.exp(Arrays.stream(costs).sum() / Sentences.tokenCount(dev));
  }
}
