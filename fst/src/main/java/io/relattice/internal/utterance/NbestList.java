package io.relattice.internal.utterance;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.hash.PrefixTree;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** One utterance's hypotheses in the order of their ranks, with their further scores. Immutable. */
public final class NbestList {
  /**
   * A hypothesis.
   *
   * @param graphCost without the scores
   * @param scores one for each column, unweighted
   * @param times the start and end of each word in seconds; empty if the recognizer gave none
   * @param confidences the recognizer's own for each word, or NaN; empty if there are no times
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Row(
      int rank,
      int[] wordIds,
      double graphCost,
      float acousticCost,
      double[] scores,
      float[] times,
      float[] confidences) {
    private static final float[] NONE = {};

    public Row(int rank, int[] wordIds, double graphCost, float acousticCost, double[] scores) {
      this(rank, wordIds, graphCost, acousticCost, scores, NONE, NONE);
    }

    /**
     * Other words at the same costs, each with the time from one of its {@code places} to one of
     * the {@code lasts}.
     */
    public Row only(int[] places, int[] lasts, int[] others) {
      int timed = times.length > 0 ? places.length : 0;
      Row row =
          new Row(
              rank,
              others,
              graphCost,
              acousticCost,
              scores,
              new float[2 * timed],
              new float[timed]);
      for (int i = 0; i < timed; i++) {
        row.times[2 * i] = times[2 * places[i]];
        row.times[2 * i + 1] = times[2 * lasts[i] + 1];
        row.confidences[i] = confidences[places[i]];
      }
      return row;
    }

    /** Some of the words, with their share of the costs. */
    public Row slice(int from, int to) {
      double share = (double) (to - from) / wordIds.length;
      boolean timed = times.length > 0;
      return new Row(
          rank,
          Arrays.copyOfRange(wordIds, from, to),
          share * graphCost,
          (float) (share * acousticCost),
          Arrays.stream(scores).map(score -> share * score).toArray(),
          timed ? Arrays.copyOfRange(times, 2 * from, 2 * to) : NONE,
          timed ? Arrays.copyOfRange(confidences, from, to) : NONE);
    }
  }

  /** The scores of a row in a list without columns. */
  public static final double[] NO_SCORES = {};

  private final Vocabulary words;
  private final List<ScoreColumn> columns;
  private final List<Row> rows;

  public NbestList(Vocabulary words, List<ScoreColumn> columns, List<Row> rows) {
    this.words = words;
    this.columns = columns;
    this.rows = rows;
  }

  /** One hypothesis without a score. */
  public static NbestList of(Vocabulary words, int[] wordIds) {
    return new NbestList(words, List.of(), List.of(new Row(1, wordIds, 0, 0, NO_SCORES)));
  }

  /**
   * The first hypotheses of lists without columns, one after the other. It has times only if all
   * their words have.
   */
  public static NbestList joined(Vocabulary words, List<NbestList> lists) {
    IntArrayList wordIds = new IntArrayList();
    FloatArrayList times = new FloatArrayList();
    FloatArrayList confidences = new FloatArrayList();
    double graphCost = 0;
    double acousticCost = 0;
    for (NbestList list : lists) {
      Row row = list.rows.get(0);
      wordIds.addElements(wordIds.size(), row.wordIds);
      times.addElements(times.size(), row.times);
      confidences.addElements(confidences.size(), row.confidences);
      graphCost += row.graphCost;
      acousticCost += row.acousticCost;
    }
    boolean timed = confidences.size() == wordIds.size();
    Row row =
        new Row(
            1,
            wordIds.toIntArray(),
            graphCost,
            (float) acousticCost,
            NO_SCORES,
            timed ? times.toFloatArray() : Row.NONE,
            timed ? confidences.toFloatArray() : Row.NONE);
    return new NbestList(words, List.of(), List.of(row));
  }

  /** A lattice whose paths take one hypothesis from each of some lists without columns. */
  public static Lattice concatenated(List<NbestList> lists) {
    LatticeBuilder builder = new LatticeBuilder(lists.get(0).words);
    int start = 0;
    for (NbestList list : lists) {
      Lattice part = list.toLattice(NO_SCORES);
      int end = start + Math.max(1, part.stateCount());
      for (int state = 0; state < part.stateCount(); state++) {
        builder.setTime(start + state, part.time(state));
        for (int arc = part.firstArc(state); arc < part.firstArc(state + 1); arc++) {
          builder.addArc(start + state, start + part.target(arc), part.wordId(arc), 0, 0);
        }
        builder.addArc(
            start + state,
            end,
            Vocabulary.EPSILON,
            part.finalGraphCost(state),
            part.finalAcousticCost(state));
      }
      start = end;
    }
    return builder.setFinal(start, 0, 0).build();
  }

  /** The same columns with other hypotheses. */
  public NbestList with(List<Row> others) {
    return new NbestList(words, columns, others);
  }

  public boolean hasWords() {
    return rows.stream().anyMatch(row -> row.wordIds.length > 0);
  }

  /** The index of the first row with the least cost, under the list's own weights. */
  public int cheapestRow(double acousticScale) {
    double[] weights = ownWeights();
    int cheapest = 0;
    float least = Float.POSITIVE_INFINITY;
    for (int i = 0; i < rows.size(); i++) {
      // Rounded as the lattice has it, so that both break ties alike.
      float cost =
          (float)
              ((float) graphCost(rows.get(i), weights) + acousticScale * rows.get(i).acousticCost);
      if (cost < least) {
        least = cost;
        cheapest = i;
      }
    }
    return cheapest;
  }

  public List<ScoreColumn> columns() {
    return columns;
  }

  /** In the order of their ranks. */
  public List<Row> rows() {
    return rows;
  }

  /** The weights that the table itself gives its columns. */
  public double[] ownWeights() {
    return columns.stream().mapToDouble(column -> column.weight().orElse(0)).toArray();
  }

  /** A tree of the hypotheses, with the weighted columns in its final graph costs. */
  public Lattice toLattice(double[] weights) {
    LatticeBuilder builder = new LatticeBuilder(words);
    int[] ends =
        rows.stream().anyMatch(row -> row.times.length > 0)
            ? addTimedTree(builder)
            : addTree(builder);
    // A final state for each row lets words repeat, and makes the lower rank win a tie.
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      int last = builder.addState();
      builder
          .addArc(ends[i], last, Vocabulary.EPSILON, 0, 0)
          .setFinal(last, (float) graphCost(row, weights), row.acousticCost);
    }
    return builder.build();
  }

  /** Returns the state at which each row ends. */
  private int[] addTree(LatticeBuilder builder) {
    int[][] sentences = new int[rows.size()][];
    Arrays.setAll(sentences, i -> rows.get(i).wordIds);
    PrefixTree tree = PrefixTree.of(sentences);
    builder.setStart(PrefixTree.ROOT);
    for (int node = 1; node < tree.size(); node++) {
      builder.addArc(tree.parent(node), node, tree.symbol(node), 0, 0);
    }
    int[] ends = new int[sentences.length];
    Arrays.setAll(ends, tree::end);
    return ends;
  }

  /** Rows share a prefix only as far as its times agree. A pause is an epsilon arc. */
  private int[] addTimedTree(LatticeBuilder builder) {
    // The key is a source, a word and the bits of its end.
    Map<IntList, Integer> targets = new HashMap<>();
    Function<IntList, Integer> addArc =
        step -> {
          int target = builder.addState();
          builder
              .addArc(step.getInt(0), target, step.getInt(1), 0, 0)
              .setTime(target, Float.intBitsToFloat(step.getInt(2)));
          return target;
        };
    float start =
        (float)
            rows.stream()
                .filter(row -> row.times.length > 0)
                .mapToDouble(row -> row.times[0])
                .min()
                .orElse(0);
    builder.setTime(PrefixTree.ROOT, start);
    int[] ends = new int[rows.size()];
    for (int i = 0; i < ends.length; i++) {
      Row row = rows.get(i);
      float now = start;
      for (int word = 0; word < row.wordIds.length; word++) {
        if (row.times.length > 0 && row.times[2 * word] > now) {
          now = row.times[2 * word];
          ends[i] =
              targets.computeIfAbsent(
                  IntList.of(ends[i], Vocabulary.EPSILON, Float.floatToIntBits(now)), addArc);
        }
        if (row.times.length > 0) {
          // A word that overlaps the next one gives way to it.
          float next =
              word + 1 < row.wordIds.length ? row.times[2 * word + 2] : Float.POSITIVE_INFINITY;
          now = Math.max(now, Math.min(next, row.times[2 * word + 1]));
        }
        ends[i] =
            targets.computeIfAbsent(
                IntList.of(ends[i], row.wordIds[word], Float.floatToIntBits(now)), addArc);
      }
    }
    return ends;
  }

  /** Finds the scores of a word sequence of the list: those of its cheapest row. */
  public Function<int[], double[]> scoresByWords(double[] weights, double acousticScale) {
    if (columns.isEmpty()) {
      return wordIds -> new double[0];
    }
    ToDoubleFunction<Row> cost = row -> graphCost(row, weights) + acousticScale * row.acousticCost;
    Map<IntList, Row> cheapest = new HashMap<>();
    for (Row row : rows) {
      cheapest.merge(
          IntArrayList.wrap(row.wordIds),
          row,
          (first, second) ->
              cost.applyAsDouble(second) < cost.applyAsDouble(first) ? second : first);
    }
    return wordIds -> requireNonNull(cheapest.get(IntArrayList.wrap(wordIds))).scores;
  }

  /** What a row's scores add to its cost. */
  public static double weightedSum(double[] weights, double[] scores) {
    double sum = 0;
    for (int column = 0; column < weights.length; column++) {
      sum += CostScales.weigh(weights[column], scores[column]);
    }
    return sum;
  }

  private static double graphCost(Row row, double[] weights) {
    double cost = row.graphCost + weightedSum(weights, row.scores);
    // Sums beyond a float rule the row out, in either direction.
    return Math.abs(cost) <= Float.MAX_VALUE ? cost : Double.POSITIVE_INFINITY;
  }
}
