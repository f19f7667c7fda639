package io.relattice.internal.spark;

import io.relattice.internal.corrections.NgramFeatures;
import io.relattice.internal.crf.ComposedSet;
import io.relattice.internal.crf.ForwardBackward;
import io.relattice.internal.crf.Loss;
import io.relattice.internal.trainingdata.Expansion;
import io.relattice.internal.trainingdata.LatticeBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;

/** Composed blocks, cached on the executors. Spark makes those of a lost executor again. */
@SuppressWarnings("serial") // Tasks call private methods.
final class SparkComposedSet implements ComposedSet {
  /** The loss and slopes of some partitions, without the n-grams that do not occur there. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Component(double loss, BitSet indexes, double[] values) implements Serializable {
    static Component of(double loss, double[] slopes) {
      BitSet indexes = new BitSet(slopes.length);
      int count = 0;
      for (int index = 0; index < slopes.length; index++) {
        if (slopes[index] != 0) {
          indexes.set(index);
          slopes[count++] = slopes[index];
        }
      }
      return new Component(loss, indexes, Arrays.copyOf(slopes, count));
    }

    double addTo(double[] slopes) {
      int index = -1;
      for (double value : values) {
        index = indexes.nextSetBit(index + 1);
        slopes[index] += value;
      }
      return loss;
    }
  }

  private final JavaSparkContext spark;
  private final Broadcast<SharedFeatures> features;
  private final JavaRDD<LatticeBlock> blocks;

  SparkComposedSet(JavaSparkContext spark, JavaRDD<LatticeBlock> plain, NgramFeatures features) {
    Broadcast<SharedFeatures> shared = spark.broadcast(new SharedFeatures(features));
    this.spark = spark;
    this.features = shared;
    blocks =
        plain
            .map(block -> Expansion.compose(block, shared.value().get()))
            .setName("composed lattices")
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  @Override
  public double sum(Loss loss, double[] costs, double[] slopes) {
    Broadcast<double[]> shared = spark.broadcast(costs);
    int length = slopes.length;
    List<Component> parts =
        OrderedTree.collect(
            blocks.mapPartitions(own -> List.of(sumOver(own, loss, shared.value())).iterator()),
            some -> {
              double[] merged = new double[length];
              return Component.of(addAll(some, merged), merged);
            });
    shared.destroy();
    return addAll(parts.iterator(), slopes);
  }

  @Override
  public void close() {
    if (!spark.sc().isStopped()) {
      blocks.unpersist(false);
      features.destroy();
    }
  }

  private static Component sumOver(Iterator<LatticeBlock> own, Loss loss, double[] costs) {
    ForwardBackward sweeps = new ForwardBackward();
    double[] slopes = new double[costs.length];
    double total = 0;
    while (own.hasNext()) {
      total += sweeps.sum(own.next(), loss, costs).addTo(slopes);
    }
    return Component.of(total, slopes);
  }

  private static double addAll(Iterator<Component> parts, double[] slopes) {
    double total = 0;
    while (parts.hasNext()) {
      total += parts.next().addTo(slopes);
    }
    return total;
  }
}
