package io.relattice.internal.trf;

import io.relattice.internal.features.FeatureTable;
import io.relattice.internal.features.Template;
import io.relattice.internal.features.Tokens;
import io.relattice.internal.field.Field;
import io.relattice.internal.field.NextWord;
import io.relattice.internal.field.Streams;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Sentences;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Turns a next-word model into a random field of nearly the same distribution. That model divides
 * by a total at each position, which depends on the words before it. The features that end at the
 * previous word take the total's log into their weights, by ridge regression over the training text
 * and over the model's own sentences, which bring the histories that the text lacks.
 */
final class LogTotalRegression {
  private static final int BLOCK_WORDS = 1 << 13;
  private static final int SWEEPS = 15;
  private static final double RIDGE = 0.2;
  private static final int DRAWN_PER_TEXT_WORD = 2;

  private final Field field;
  private final Block[] blocks;
  private final float[] changes;

  /** Some sentences, with a residual and a scratch row of a feature table for each word. */
  private record Block(List<int[]> sentences, FloatArrayList residuals, IntArrayList rows) {
    Block() {
      this(new ArrayList<>(), new FloatArrayList(), new IntArrayList());
    }
  }

  private LogTotalRegression(Field field, int[][] text, long seed, Log log) {
    this.field = field;
    changes = new float[field.features().size()];
    int longest = Lengths.of(text).longest();
    int ofText = (int) (Sentences.tokenCount(text) / BLOCK_WORDS) + 1;
    int ordinary = ofText * (1 + DRAWN_PER_TEXT_WORD);
    boolean skips = field.features().templates().stream().anyMatch(Template::skips);
    blocks = new Block[ordinary + (skips ? ofText : 0)];
    Progress progress = new Progress(log, "sampling the next-word model", blocks.length);
    Parallel.forEach(
        blocks.length,
        field.threads(),
        i -> {
          SplittableRandom random = Streams.random(seed, i);
          if (i < ofText) {
            blocks[i] = measure(text, i, ofText);
          } else if (i < ordinary) {
            blocks[i] = draw(longest, random);
          } else {
            blocks[i] = measure(Loops.draw(field, text, BLOCK_WORDS, random), 0, 1);
          }
          progress.advance(1);
        });
  }

  /** Changes the field's weights, and returns the root mean square of the residuals. */
  static double apply(Field field, int[][] text, long seed, Log log) {
    return new LogTotalRegression(field, text, seed, log).fit(log);
  }

  private Block measure(int[][] text, int first, int stride) {
    Block block = new Block();
    NextWord model = new NextWord(field);
    Tokens tokens = field.features().newTokens();
    for (int i = first; i < text.length; i += stride) {
      block.sentences.add(text[i]);
      tokens.set(text[i]);
      for (int position = 1; position <= tokens.length(); position++) {
        block.residuals.add((float) model.logTotal(tokens, position + 1));
      }
    }
    return block;
  }

  private Block draw(int longest, SplittableRandom random) {
    Block block = new Block();
    NextWord model = new NextWord(field);
    Tokens tokens = field.features().newTokens();
    while (block.residuals.size() + block.sentences.size() < BLOCK_WORDS) {
      tokens.resize(0);
      int word = model.draw(tokens, 1, random);
      while (word != ModelWords.SENTENCE_END && tokens.length() < longest) {
        tokens.resize(tokens.length() + 1);
        tokens.put(tokens.length(), word);
        word = model.draw(tokens, tokens.length() + 1, random);
        block.residuals.add((float) model.lastLogTotal());
      }
      block.sentences.add(tokens.toArray());
    }
    return block;
  }

  /** Backfitting: the rows of one table never overlap, so each is solved in closed form in turn. */
  private double fit(Log log) {
    // A constant for each word only tilts the normalizers, and must not be paid for by the ridge.
    float mean = (float) residuals().average().orElse(0);
    for (Block block : blocks) {
      block.residuals.replaceAll(residual -> residual - mean);
    }
    List<FeatureTable> tables =
        field.features().tables().stream()
            .sorted(Comparator.comparingInt(table -> table.template().reach()))
            .toList();
    Progress progress = new Progress(log, "turning it into a field", (long) SWEEPS * tables.size());
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (FeatureTable table : tables) {
        progress.advance(1);
        // Slots at the full reach lie beyond what the next prediction sees.
        IntStream.range(0, table.template().placements())
            .filter(placement -> table.template().distance(placement, 0) < field.features().reach())
            .forEach(placement -> fit(table, placement));
      }
    }
    float[] weights = field.weights();
    field.change(
        (from, to) -> {
          for (int i = from; i < to; i++) {
            weights[i] += changes[i];
          }
        });
    return Math.sqrt(residuals().map(residual -> residual * residual).average().orElse(0));
  }

  private void fit(FeatureTable table, int placement) {
    Parallel.forEach(blocks.length, field.threads(), i -> findRows(blocks[i], table, placement));
    // The extra row gathers the words that have no feature here.
    double[] steps = new double[table.size() + 1];
    int[] counts = new int[steps.length];
    for (Block block : blocks) {
      for (int i = 0; i < block.rows.size(); i++) {
        steps[block.rows.getInt(i)] += block.residuals.getFloat(i);
        counts[block.rows.getInt(i)]++;
      }
    }
    for (int row = 0; row < table.size(); row++) {
      steps[row] = -(steps[row] + RIDGE * changes[table.first() + row]) / (counts[row] + RIDGE);
      changes[table.first() + row] += (float) steps[row];
    }
    steps[table.size()] = 0;
    Parallel.forEach(
        blocks.length,
        field.threads(),
        block -> {
          float[] residuals = blocks[block].residuals.elements();
          IntArrayList rows = blocks[block].rows;
          for (int i = 0; i < rows.size(); i++) {
            residuals[i] += (float) steps[rows.getInt(i)];
          }
        });
  }

  private void findRows(Block block, FeatureTable table, int placement) {
    Tokens tokens = field.features().newTokens();
    block.rows.clear();
    for (int[] sentence : block.sentences) {
      table.prefetch(tokens.set(sentence));
      for (int position = 1; position <= sentence.length; position++) {
        int feature = table.find(tokens, position, placement);
        block.rows.add(feature == FeatureTable.ABSENT ? table.size() : feature - table.first());
      }
    }
  }

  private DoubleStream residuals() {
    return Arrays.stream(blocks).flatMapToDouble(block -> block.residuals.doubleStream());
  }
}
