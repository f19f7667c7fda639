package io.relattice.internal.voting;

import io.relattice.internal.combine.VoteFeatures;
import io.relattice.internal.combine.WeightedVotes;
import io.relattice.internal.numerics.LogSum;
import io.relattice.internal.optimize.Lbfgs;
import io.relattice.internal.optimize.Objective;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Trains {@link WeightedVotes}: it makes the choices with the fewest errors likely, under a
 * Gaussian prior around the plain vote. The features are found once, for all the models that it
 * trains.
 */
public final class VoteTrainer {
  private static final double PRIOR_PRECISION = 22;
  private static final int MOST_STEPS = 60;
  private static final double TOLERANCE = 1e-4;

  /** A feature of fewer speakers tells only of their topics, and is left out. */
  private static final int LEAST_GROUPS = 3;

  /** A smaller weight is not worth its line in a file. */
  private static final double LEAST_WEIGHT = 0.01;

  private final long[] names;
  private final int[] features;
  private final float[] values;

  // The outcomes of a slot follow each other, as do the features of an outcome.
  private final IntArrayList firstFeatures = IntArrayList.of(0);
  private final IntArrayList firstOutcomes = IntArrayList.of(0);
  private final IntArrayList ballotOfSlot = new IntArrayList();
  private final BitSet rightOutcomes = new BitSet();
  private int mostOutcomes;

  public VoteTrainer(List<JudgedBallot> ballots) {
    Long2IntOpenHashMap ids = new Long2IntOpenHashMap();
    LongArrayList allNames = new LongArrayList();
    IntArrayList allFeatures = new IntArrayList();
    FloatArrayList allValues = new FloatArrayList();
    VoteFeatures.Sink sink =
        (name, value) -> {
          int id = ids.getOrDefault(name, allNames.size());
          if (id == allNames.size()) {
            ids.put(name, id);
            allNames.add(name);
          }
          allFeatures.add(id);
          allValues.add(value);
        };
    for (int index = 0; index < ballots.size(); index++) {
      VoteFeatures found = new VoteFeatures(ballots.get(index).ballot());
      for (int at = 0; at < ballots.get(index).said().length; at++) {
        int[] errors = ballots.get(index).errors(at);
        markRight(errors);
        for (int outcome = 0; outcome <= errors.length; outcome++) {
          found.of(at, outcome, sink);
          firstFeatures.add(allFeatures.size());
        }
        firstOutcomes.add(firstFeatures.size() - 1);
        ballotOfSlot.add(index);
        mostOutcomes = Math.max(mostOutcomes, errors.length + 1);
      }
    }
    features = allFeatures.elements();
    values = allValues.elements();
    names = keepWidespread(allNames, ballots);
  }

  /** A model of the ballots whose indexes are taken. Thread-safe. */
  public WeightedVotes train(IntPredicate isTaken) {
    int[] slots =
        IntStream.range(0, ballotOfSlot.size())
            .filter(slot -> isTaken.test(ballotOfSlot.getInt(slot)))
            .toArray();
    double[] start = new double[names.length];
    Arrays.setAll(start, id -> names[id] == VoteFeatures.PLAIN_VOTE ? 1 : 0);
    double[] curvatures = new double[names.length];
    Arrays.fill(curvatures, PRIOR_PRECISION);
    for (int slot : slots) {
      double share = firstOutcomes.getInt(slot + 1) - firstOutcomes.getInt(slot) > 2 ? 0.1 : 0.02;
      for (int cell = firstCell(slot); cell < firstCell(slot + 1); cell++) {
        curvatures[features[cell]] += share * values[cell] * values[cell];
      }
    }
    double[] found =
        Lbfgs.start(objective(slots, start), start, curvatures).minimize(MOST_STEPS, TOLERANCE);
    Long2DoubleMap weights = new Long2DoubleOpenHashMap();
    for (int id = 0; id < names.length; id++) {
      if (Math.abs(found[id]) >= LEAST_WEIGHT) {
        weights.put(names[id], Math.round(found[id] * 1000) / 1000.0);
      }
    }
    return new WeightedVotes(weights);
  }

  /** Minus the logarithm of the right outcomes' probability and of the prior. */
  Objective objective(int[] slots, double[] prior) {
    double[] shares = new double[mostOutcomes];
    int[] starts = firstFeatures.elements();
    return (weights, gradient) -> {
      double loss = 0;
      for (int id = 0; id < weights.length; id++) {
        gradient[id] = PRIOR_PRECISION * (weights[id] - prior[id]);
        loss += gradient[id] * (weights[id] - prior[id]) / 2;
      }
      for (int slot : slots) {
        loss +=
            addSlot(
                firstOutcomes.getInt(slot),
                firstOutcomes.getInt(slot + 1),
                starts,
                weights,
                shares,
                gradient);
      }
      return loss;
    };
  }

  int featureCount() {
    return names.length;
  }

  private int firstCell(int slot) {
    return firstFeatures.getInt(firstOutcomes.getInt(slot));
  }

  private double addSlot(
      int first, int end, int[] starts, double[] weights, double[] shares, double[] gradient) {
    for (int outcome = first; outcome < end; outcome++) {
      double cost = 0;
      for (int cell = starts[outcome]; cell < starts[outcome + 1]; cell++) {
        cost -= weights[features[cell]] * values[cell];
      }
      shares[outcome - first] = cost;
    }
    LogSum.toShares(shares, 0, end - first);
    double right = Double.MIN_NORMAL;
    for (int outcome = first; outcome < end; outcome++) {
      right += rightOutcomes.get(outcome) ? shares[outcome - first] : 0;
    }
    for (int outcome = first; outcome < end; outcome++) {
      double slope = shares[outcome - first] * (rightOutcomes.get(outcome) ? 1 - 1 / right : 1);
      for (int cell = starts[outcome]; cell < starts[outcome + 1]; cell++) {
        gradient[features[cell]] += slope * values[cell];
      }
    }
    return -Math.log(right);
  }

  /** A choice that is partly right counts beside "none", if it is better than some other. */
  private void markRight(int[] errors) {
    int first = firstFeatures.size() - 1;
    int least = Arrays.stream(errors).min().orElseThrow();
    boolean differ = Arrays.stream(errors).anyMatch(count -> count > least);
    for (int index = 0; index < errors.length; index++) {
      rightOutcomes.set(first + index, errors[index] == least && (least == 0 || differ));
    }
    rightOutcomes.set(first + errors.length, least > 0);
  }

  /** Takes the features of few speakers out of the outcomes, and numbers the others anew. */
  private long[] keepWidespread(LongArrayList allNames, List<JudgedBallot> ballots) {
    Map<String, IntArrayList> slotsByGroup = new HashMap<>();
    for (int slot = 0; slot < ballotOfSlot.size(); slot++) {
      slotsByGroup
          .computeIfAbsent(
              ballots.get(ballotOfSlot.getInt(slot)).group(), unused -> new IntArrayList())
          .add(slot);
    }
    int[] counts = new int[allNames.size()];
    for (IntArrayList slots : slotsByGroup.values()) {
      BitSet seen = new BitSet(counts.length);
      slots.forEach(
          slot ->
              IntStream.range(firstCell(slot), firstCell(slot + 1))
                  .forEach(cell -> seen.set(features[cell])));
      seen.stream().forEach(id -> counts[id]++);
    }
    LongArrayList kept = new LongArrayList();
    int[] ids = new int[counts.length];
    for (int id = 0; id < ids.length; id++) {
      ids[id] = counts[id] < Math.min(LEAST_GROUPS, slotsByGroup.size()) ? -1 : kept.size();
      if (ids[id] >= 0) {
        kept.add(allNames.getLong(id));
      }
    }
    for (int outcome = 1, cell = 0, size = 0; outcome < firstFeatures.size(); outcome++) {
      for (; cell < firstFeatures.getInt(outcome); cell++) {
        if (ids[features[cell]] >= 0) {
          values[size] = values[cell];
          features[size++] = ids[features[cell]];
        }
      }
      firstFeatures.set(outcome, size);
    }
    return kept.toLongArray();
  }
}
