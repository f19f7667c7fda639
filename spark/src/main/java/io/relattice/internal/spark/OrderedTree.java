package io.relattice.internal.spark;

import java.util.Iterator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import scala.Tuple2;

/**
 * Tree aggregation in a fixed order. Spark's own adds parts as they arrive, so its sums of floating
 * point numbers change with timing, and with the loss of an executor.
 */
final class OrderedTree {
  private static final int FAN_IN = 8;

  private OrderedTree() {}

  /**
   * Merges neighbours on the executors until few are left, and returns those in order. Each
   * partition must hold one part.
   */
  static <T> List<T> collect(JavaRDD<T> parts, Function<Iterator<T>, T> merge) {
    JavaRDD<T> level = parts;
    while (level.getNumPartitions() > FAN_IN) {
      level =
          level
              .mapToPair(part -> new Tuple2<>(TaskContext.getPartitionId(), part))
              .repartitionAndSortWithinPartitions(new Neighbours(level.getNumPartitions()))
              .values()
              .mapPartitions(neighbours -> List.of(merge.call(neighbours)).iterator());
    }
    return SparkFailures.explained(level::collect);
  }

  private static final class Neighbours extends Partitioner {
    private static final long serialVersionUID = 1L;
    private final int parts;

    Neighbours(int parts) {
      this.parts = parts;
    }

    @Override
    public int numPartitions() {
      return (parts + FAN_IN - 1) / FAN_IN;
    }

    @Override
    public int getPartition(Object key) {
      return (Integer) key / FAN_IN;
    }
  }
}
