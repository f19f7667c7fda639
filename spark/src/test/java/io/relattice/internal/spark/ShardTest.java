package io.relattice.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class ShardTest {
  @Property(seed = "1")
  void runsKeepEveryShardInOrderAndNoneIsEmpty(
      @ForAll @Size(min = 1, max = 30) List<@LongRange(max = 1000) Long> sizes,
      @ForAll @IntRange(min = 1, max = 30) int wanted) {
    List<Shard> shards = shards(sizes);
    int count = Math.min(wanted, shards.size());

    List<List<Shard>> runs = Shard.divide(shards, count);

    assertThat(runs).hasSize(count).noneMatch(List::isEmpty);
    assertThat(runs.stream().flatMap(List::stream)).containsExactlyElementsOf(shards);
  }

  @Test
  void runsAreBalancedByBytes() {
    assertThat(Shard.divide(shards(List.of(90L, 30L, 30L, 30L, 45L, 45L)), 3))
        .map(List::size)
        .containsExactly(1, 3, 2);
  }

  @Test
  void smallFilesShareABatchAndLargeOnesDoNot() {
    assertThat(Shard.batches(shards(Collections.nCopies(1000, 100L)))).hasSize(1);
    assertThat(Shard.batches(shards(Collections.nCopies(5, Shard.BATCH_BYTES)))).hasSize(5);
  }

  private static List<Shard> shards(List<Long> sizes) {
    return IntStream.range(0, sizes.size())
        .mapToObj(i -> new Shard("lat." + i, sizes.get(i)))
        .toList();
  }
}
