package io.relattice.internal.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import java.io.ByteArrayInputStream;
import java.util.function.Consumer;

/** Carries values that know their own byte layout. */
final class Wire {
  private Wire() {}

  static byte[] encode(Consumer<ByteOutput> writer) {
    ByteOutput output = new ByteOutput();
    writer.accept(output);
    return output.toByteArray();
  }

  /** Raw, since a count at the start may look like the mark of gzip or UTF-16. */
  static ByteInput input(byte[] bytes) {
    return ByteInput.raw("a message within the cluster", new ByteArrayInputStream(bytes), 0, UTF_8);
  }
}
