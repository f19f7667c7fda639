package io.relattice.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Buffered output of little-endian numbers and UTF-8 text, to a stream or to memory. */
public final class ByteOutput {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int BUFFER_BYTES = 1 << 16;

  private final String name;
  private final @Nullable OutputStream stream;
  private byte[] buffer;
  private int length;
  private long flushed;

  /** Collects bytes in memory, for {@link #toByteArray}. */
  public ByteOutput() {
    name = "memory";
    stream = null;
    buffer = new byte[256];
  }

  /** Writes to a stream, which the caller closes after {@link #flush}. */
  public ByteOutput(String name, OutputStream stream) {
    this.name = name;
    this.stream = stream;
    buffer = new byte[BUFFER_BYTES];
  }

  /** The number of bytes written so far. */
  public long offset() {
    return flushed + length;
  }

  /** Saves an in-memory output from growing step by step to hold this many more bytes. */
  public void expect(long count) {
    if (stream == null && count < Integer.MAX_VALUE / 2) {
      reserve((int) count);
    }
  }

  public ByteOutput writeByte(int value) {
    reserve(1);
    buffer[length++] = (byte) value;
    return this;
  }

  public ByteOutput writeInt(int value) {
    reserve(Integer.BYTES);
    INT.set(buffer, length, value);
    length += Integer.BYTES;
    return this;
  }

  public ByteOutput writeLong(long value) {
    return writeInt((int) value).writeInt((int) (value >>> 32));
  }

  public ByteOutput writeFloat(float value) {
    return writeInt(Float.floatToIntBits(value));
  }

  public ByteOutput writeDouble(double value) {
    return writeLong(Double.doubleToLongBits(value));
  }

  /** Writes the values, without their count. */
  public ByteOutput writeInts(int[] values) {
    return writeInts(values, 0, values.length);
  }

  public ByteOutput writeInts(int[] values, int offset, int count) {
    while (count > 0) {
      int batch = Math.min(count, BUFFER_BYTES / Integer.BYTES);
      reserve(Integer.BYTES * batch);
      ByteBuffer.wrap(buffer, length, Integer.BYTES * batch)
          .order(ByteOrder.LITTLE_ENDIAN)
          .asIntBuffer()
          .put(values, offset, batch);
      length += Integer.BYTES * batch;
      offset += batch;
      count -= batch;
    }
    return this;
  }

  /** Writes the values, without their count. */
  public ByteOutput writeFloats(float[] values) {
    for (float value : values) {
      writeFloat(value);
    }
    return this;
  }

  /** Writes a 32-bit length and that many bytes of UTF-8. */
  public ByteOutput writeString(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    return writeInt(utf8.length).writeBytes(utf8);
  }

  public ByteOutput writeBytes(byte[] bytes) {
    return writeBytes(bytes, 0, bytes.length);
  }

  public ByteOutput writeBytes(byte[] bytes, int offset, int count) {
    while (count > 0) {
      int batch = Math.min(count, BUFFER_BYTES);
      reserve(batch);
      System.arraycopy(bytes, offset, buffer, length, batch);
      length += batch;
      offset += batch;
      count -= batch;
    }
    return this;
  }

  /** Writes the buffer's remaining bytes. */
  public ByteOutput writeBytes(ByteBuffer bytes) {
    while (bytes.hasRemaining()) {
      int batch = Math.min(bytes.remaining(), BUFFER_BYTES);
      reserve(batch);
      bytes.get(buffer, length, batch);
      length += batch;
    }
    return this;
  }

  public ByteOutput print(String text) {
    return writeBytes(text.getBytes(UTF_8));
  }

  /** Prints an ASCII character. */
  public ByteOutput print(char ascii) {
    return writeByte(ascii);
  }

  public ByteOutput print(int value) {
    return print((long) value);
  }

  public ByteOutput print(long value) {
    if (value < 0) {
      return print(Long.toString(value));
    }
    reserve(Decimals.FLOAT_BYTES);
    length = Decimals.formatScaled(value, 0, buffer, length);
    return this;
  }

  /** Prints a short decimal that reads back as exactly this float. */
  public ByteOutput print(float value) {
    reserve(Decimals.FLOAT_BYTES);
    length = Decimals.format(value, buffer, length);
    return this;
  }

  public ByteOutput println(String text) {
    return print(text).print('\n');
  }

  /** What an in-memory output has collected. */
  public byte[] toByteArray() {
    return Arrays.copyOf(buffer, length);
  }

  /** Empties an in-memory output for reuse. */
  public void reset() {
    length = 0;
  }

  /** Hands the buffered bytes to the stream. */
  public void flush() {
    if (stream != null) {
      try {
        stream.write(buffer, 0, length);
      } catch (IOException e) {
        throw Failures.writing(name, e);
      }
      flushed += length;
      length = 0;
    }
  }

  /** Gives up the buffer's spare room, since thousands of finished files may wait for a commit. */
  public void shrink() {
    buffer = Arrays.copyOf(buffer, length);
  }

  private void reserve(int count) {
    if (buffer.length - length < count) {
      flush();
      if (buffer.length - length < count) {
        buffer = Arrays.copyOf(buffer, Math.max(Math.addExact(length, count), 2 * buffer.length));
      }
    }
  }
}
