package io.relattice.internal.field;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.SplittableRandom;

/** Random streams named by numbers, so that a result depends on neither threads nor restarts. */
public final class Streams {
  private Streams() {}

  /** The seed of one of the streams under {@code seed}. */
  public static long seed(long seed, long index) {
    return new SplittableRandom(seed).nextLong() + HashCommon.murmurHash3(index);
  }

  public static SplittableRandom random(long seed, long index) {
    return new SplittableRandom(seed(seed, index));
  }
}
