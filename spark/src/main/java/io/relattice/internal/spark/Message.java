package io.relattice.internal.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import java.io.ByteArrayInputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** A value in its own byte layout. It is kept in pieces, since an array holds only 2 GiB. */
record Message(List<byte[]> pieces) implements Serializable {
  private static final String NAME = "a message within the cluster";

  static Message of(Consumer<ByteOutput> writer) {
    List<byte[]> pieces = new ArrayList<>();
    ByteOutput output =
        new ByteOutput(
            NAME,
            new OutputStream() {
              @Override
              public void write(int value) {
                pieces.add(new byte[] {(byte) value});
              }

              @Override
              public void write(byte[] bytes, int offset, int length) {
                pieces.add(Arrays.copyOfRange(bytes, offset, offset + length));
              }
            });
    writer.accept(output);
    output.flush();
    return new Message(pieces);
  }

  /** Raw, since a count at the start may look like the mark of gzip or UTF-16. */
  ByteInput open() {
    List<ByteArrayInputStream> streams = pieces.stream().map(ByteArrayInputStream::new).toList();
    return ByteInput.raw(NAME, new SequenceInputStream(Collections.enumeration(streams)), 0, UTF_8);
  }
}
