package io.relattice.internal.ctc;

import io.relattice.internal.io.ByteInput;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.function.Consumer;

/** Reads binary numbers of half, single or double precision. */
final class Numbers {
  private static final float HALF_TO_SINGLE = 0x1p112f;

  private final ByteInput input;
  private final int bytes;
  private final ByteOrder order;
  private byte[] buffer = {};

  Numbers(ByteInput input, int bytes, ByteOrder order) {
    this.input = input;
    this.bytes = bytes;
    this.order = order;
  }

  /** Fills the row. */
  void read(float[] row) {
    buffer = buffer.length == row.length * bytes ? buffer : new byte[row.length * bytes];
    for (int done = 0, count; done < buffer.length; done += count) {
      count = input.read(buffer, done, buffer.length - done);
      if (count < 0) {
        throw input.error(
            "the file is cut short: it ends before the last of the frames that its header claims");
      }
    }
    if (bytes == Short.BYTES) {
      readHalves(row, order == ByteOrder.LITTLE_ENDIAN ? 1 : 0);
    } else if (bytes == Float.BYTES) {
      ByteBuffer.wrap(buffer).order(order).asFloatBuffer().get(row);
    } else {
      DoubleBuffer doubles = ByteBuffer.wrap(buffer).order(order).asDoubleBuffer();
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) doubles.get(i);
      }
    }
  }

  /** Gives the rows of a matrix that is stored a column after the other, which is read whole. */
  Consumer<float[]> byColumn(long rows, int columns) {
    // It grows as numbers arrive, so a false header cannot exhaust the heap.
    FloatArrayList all = new FloatArrayList();
    float[] some = new float[columns];
    for (long row = 0; row < rows; row++) {
      read(some);
      all.addElements(all.size(), some);
    }
    int[] next = {0};
    return row -> {
      for (int column = 0; column < columns; column++) {
        row[column] = all.getFloat((int) (column * rows) + next[0]);
      }
      next[0]++;
    };
  }

  private void readHalves(float[] row, int high) {
    byte[] own = buffer;
    for (int i = 0; i < row.length; i++) {
      int half = (own[2 * i + high] << 8) | (own[2 * i + 1 - high] & 0xff);
      int bits = (half & 0x80000000) | ((half & 0x7fff) << 13);
      row[i] =
          (half & 0x7c00) == 0x7c00
              ? Float.intBitsToFloat(bits | 0x7f800000)
              : Float.intBitsToFloat(bits) * HALF_TO_SINGLE;
    }
  }
}
