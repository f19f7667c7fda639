package io.relattice.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.relattice.error.RelatticeException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Feeds a parser damaged copies of a valid file. */
public final class Mutations {
  private static final int[] EXTREMES = {
    0,
    1,
    -1,
    2_000_000_000,
    150_000_000,
    Integer.MAX_VALUE,
    Integer.MIN_VALUE,
    0x7fc00000,
    0xff800000
  };
  private static final String[] TOKENS = {
    "",
    " ",
    "\n",
    "\t",
    "-",
    "-1",
    "0",
    "nan",
    "inf",
    "-inf",
    "1e999",
    "2000000000",
    "150000000",
    "99999999999999999999",
    "=",
    ",",
    "\"",
    "\\"
  };

  private Mutations() {}

  /** Asserts that each of {@code count} seeded mutants gives a result or our own error, in time. */
  public static void assertHandled(byte[] valid, int count, Consumer<byte[]> parser) {
    parser.accept(valid);
    assertTimeoutPreemptively(
        Duration.ofMinutes(5),
        () -> {
          for (int seed = 0; seed < count; seed++) {
            byte[] mutant = mutate(valid, new SplittableRandom(seed));
            try {
              parser.accept(mutant);
            } catch (RelatticeException expected) {
              assertThat(expected.getMessage()).as("message for seed %d", seed).isNotBlank();
            } catch (RuntimeException | VirtualMachineError e) {
              throw new AssertionError("mutant with seed " + seed + " gave " + e, e);
            }
          }
        },
        "a mutant made the parser hang");
  }

  /** A copy with one to three changes. */
  public static byte[] mutate(byte[] valid, SplittableRandom random) {
    byte[] bytes = valid;
    for (int changes = 1 + random.nextInt(3); changes > 0 && bytes.length > 0; changes--) {
      int at = random.nextInt(bytes.length);
      bytes =
          switch (random.nextInt(7)) {
            case 0 -> Arrays.copyOf(bytes, at);
            case 1 ->
                splice(bytes, at, 1, new byte[] {(byte) (bytes[at] ^ (1 << random.nextInt(8)))});
            case 2 -> splice(bytes, at, 1 + random.nextInt(16), new byte[0]);
            case 3 ->
                splice(
                    bytes,
                    random.nextInt(bytes.length),
                    0,
                    Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + random.nextInt(40))));
            case 4 ->
                splice(
                    bytes,
                    at,
                    4,
                    ByteBuffer.allocate(4)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(EXTREMES[random.nextInt(EXTREMES.length)])
                        .array());
            default -> replaceToken(bytes, at, TOKENS[random.nextInt(TOKENS.length)]);
          };
    }
    return bytes;
  }

  private static byte[] replaceToken(byte[] bytes, int at, String token) {
    int start = at;
    int end = at;
    while (start > 0 && isInToken(bytes[start - 1])) {
      start--;
    }
    while (end < bytes.length && isInToken(bytes[end])) {
      end++;
    }
    return splice(bytes, start, end - start, token.getBytes(UTF_8));
  }

  private static boolean isInToken(byte value) {
    return value == '.' || Character.isLetterOrDigit(value & 0xff);
  }

  private static byte[] splice(byte[] bytes, int at, int removed, byte[] inserted) {
    int rest = Math.min(bytes.length, at + removed);
    return ByteBuffer.allocate(at + inserted.length + bytes.length - rest)
        .put(bytes, 0, at)
        .put(inserted)
        .put(bytes, rest, bytes.length - rest)
        .array();
  }
}
