package io.relattice.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ParallelGzipStreamTest {
  /**
   * Skewed literals, and copies of every length from near, from far, and from beyond the window.
   */
  @Property(seed = "1", tries = 150)
  void zlibReadsWhatWasWritten(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes = new byte[random.nextInt(1 << random.nextInt(22))];
    double copyShare = Math.pow(random.nextDouble(), 4);
    boolean skewed = random.nextBoolean();
    for (int at = 0; at < bytes.length; ) {
      int distance = Math.max(1, (1 << random.nextInt(17)) + random.nextInt(5) - 2);
      if (distance > at || random.nextDouble() > copyShare) {
        bytes[at++] =
            (byte)
                (skewed
                    ? Long.numberOfLeadingZeros(random.nextLong()) * 32 + random.nextInt(31)
                    : random.nextInt());
        continue;
      }
      for (int end = Math.min(bytes.length, at + random.nextInt(1 << random.nextInt(11)));
          at < end;
          at++) {
        bytes[at] = bytes[at - distance];
      }
    }
    assertThat(Arrays.equals(gunzip(gzip(bytes, 2)), bytes)).isTrue();
  }

  @Test
  void compressesAlikeOnAnyNumberOfThreadsAndAtBlockBorders() throws IOException {
    for (int size : new int[] {0, 1, 8, 9, 267, 1 << 20, (2 << 20) + 1}) {
      byte[] gzipped = gzip(new byte[size], 1);
      assertThat(Arrays.equals(gunzip(gzipped), new byte[size])).isTrue();
      assertThat(gzipped).isEqualTo(gzip(new byte[size], 3)).hasSizeLessThan(200 + size / 100);
    }
  }

  private static byte[] gzip(byte[] bytes, int threads) throws IOException {
    ByteArrayOutputStream target = new ByteArrayOutputStream();
    try (ParallelGzipStream stream = new ParallelGzipStream(target, threads)) {
      stream.write(bytes);
      stream.finish();
    }
    return target.toByteArray();
  }

  private static byte[] gunzip(byte[] gzipped) throws IOException {
    return new GZIPInputStream(new ByteArrayInputStream(gzipped)).readAllBytes();
  }
}
