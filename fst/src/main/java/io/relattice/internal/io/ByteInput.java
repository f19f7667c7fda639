package io.relattice.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.compression.Compression;
import io.relattice.internal.log.Failures;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.SequenceInputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Buffered little-endian input with look-ahead. Every file enters through here, so compression,
 * byte-order marks and UTF-16 are undone in one place. Failures are {@link RelatticeException}s
 * that name the file, the offset and the context.
 */
public final class ByteInput implements AutoCloseable {
  /** The name of standard input in messages. */
  public static final String STANDARD_INPUT = "standard input";

  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int BUFFER_BYTES = 1 << 16;

  private String name;
  private InputStream stream;
  private Charset encoding;
  private @Nullable Path plainFile;
  private @Nullable CountedStream counted;
  private String context = "";
  private boolean ended;
  private long bufferOffset;
  byte[] buffer;
  int position;
  int limit;

  private ByteInput(String name, InputStream stream, Charset encoding) {
    this(name, stream, encoding, BUFFER_BYTES);
  }

  private ByteInput(String name, InputStream stream, Charset encoding, int bufferBytes) {
    buffer = new byte[bufferBytes];
    this.name = name;
    this.stream = stream;
    this.encoding = encoding;
  }

  /** Opens a file whose text, if any, is UTF-8 or says otherwise itself. */
  public static ByteInput open(Path file) {
    return open(file, UTF_8);
  }

  /** Opens a file; {@code encoding} applies to text that does not show itself to be Unicode. */
  public static ByteInput open(Path file, Charset encoding) {
    if (Files.isDirectory(file)) {
      throw new RelatticeException(file + ": is a directory; expected a file");
    }
    try {
      long size = Files.isRegularFile(file) ? Files.size(file) : -1;
      checkSize(file.toString(), size);
      CountedStream counted = new CountedStream(Files.newInputStream(file), size);
      // A folder may have thousands of small files.
      ByteInput input =
          new ByteInput(
              file.toString(),
              counted,
              encoding,
              size > 0 ? (int) Math.min(BUFFER_BYTES, size + 1) : BUFFER_BYTES);
      input.plainFile = size >= 0 ? file : null;
      input.counted = counted;
      return input.unwrap();
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /**
   * Refuses what a job leaves that died before gzip wrote anything. An empty archive has a gzip
   * header.
   */
  public static void checkSize(String file, long bytes) {
    if (bytes == 0 && !FileNames.uncompressed(file).equals(file)) {
      throw new RelatticeException(
          file + ": the file is truncated: it has 0 bytes; run the job that wrote it again");
    }
  }

  /** Takes over a stream, and decodes it as {@link #open} does. */
  public static ByteInput of(String name, InputStream stream, Charset encoding) {
    return new ByteInput(name, stream, encoding).unwrap();
  }

  /** Reads bytes in memory, and decodes them as {@link #open} does. */
  public static ByteInput of(String name, byte[] bytes) {
    return of(name, new ByteArrayInputStream(bytes), UTF_8);
  }

  /** Takes over a stream that starts at {@code offset} of its file, and decodes nothing. */
  public static ByteInput raw(String name, InputStream stream, long offset, Charset encoding) {
    ByteInput input = new ByteInput(name, stream, encoding);
    input.bufferOffset = offset;
    return input;
  }

  /** Gives the input another name in messages. */
  public ByteInput named(String other) {
    name = other;
    return this;
  }

  public String name() {
    return name;
  }

  /** The encoding of this input's text. */
  public Charset encoding() {
    return encoding;
  }

  /** The regular file that holds exactly these bytes, if there is one, so that it can be mapped. */
  public Optional<Path> plainFile() {
    return Optional.ofNullable(plainFile);
  }

  /** The number of bytes before the next one, after decompression. */
  public long offset() {
    return bufferOffset + position;
  }

  /**
   * The share of the file's own, still compressed bytes that was read; NaN for a stream. Any thread
   * may ask.
   */
  public double shareRead() {
    return counted == null ? Double.NaN : counted.share();
  }

  /** Sets what errors say is being read, such as {@code "utterance a1"}; empty for nothing. */
  public void setContext(String context) {
    this.context = context;
  }

  public String context() {
    return context;
  }

  /** An error at the current offset. */
  public RelatticeException error(String message) {
    return errorAt("byte " + offset(), message);
  }

  /** An error at a place such as "line 3". */
  public RelatticeException errorAt(String place, String message) {
    return new RelatticeException(
        name + ", " + place + (context.isEmpty() ? "" : ", " + context) + ": " + message);
  }

  public boolean atEnd() {
    return !fill(1);
  }

  /** The byte {@code ahead} bytes on, or -1 past the end. */
  public int peek(int ahead) {
    return fill(ahead + 1) ? buffer[position + ahead] & 0xff : -1;
  }

  /** Up to {@code count} of the next bytes, without consuming them. */
  public byte[] head(int count) {
    fill(count);
    return Arrays.copyOfRange(buffer, position, Math.min(limit, position + count));
  }

  /** Like {@link #head}, with a character for each byte, for recognizing formats. */
  public String headText(int count) {
    fill(count);
    return new String(buffer, position, Math.min(count, limit - position), ISO_8859_1);
  }

  /** Whether the next bytes have these unsigned values. */
  public boolean startsWith(int... values) {
    for (int i = 0; i < values.length; i++) {
      if (peek(i) != values[i]) {
        return false;
      }
    }
    return true;
  }

  /** The next byte, unsigned. */
  public int readByte() {
    require(1);
    return buffer[position++] & 0xff;
  }

  public int readInt() {
    require(Integer.BYTES);
    int value = (int) INT.get(buffer, position);
    position += Integer.BYTES;
    return value;
  }

  public long readLong() {
    return (readInt() & 0xffffffffL) | ((long) readInt() << 32);
  }

  public float readFloat() {
    return Float.intBitsToFloat(readInt());
  }

  public double readDouble() {
    return Double.longBitsToDouble(readLong());
  }

  /** Reads a 32-bit count, and refuses one outside 0 to {@code most}. */
  public int readCount(String what, int most) {
    return checkCount(what, readInt(), most);
  }

  /** Refuses a count outside 0 to {@code most}. */
  public int checkCount(String what, long count, int most) {
    if (count < 0 || count > most) {
      throw error(
          "the file is corrupt: it claims " + count + " " + what + " (the limit is " + most + ")");
    }
    return (int) count;
  }

  /** Reads a 32-bit length and that many bytes of UTF-8. */
  public String readString() {
    return new String(readBytes(readCount("bytes in a string", Limits.LINE_BYTES)), UTF_8);
  }

  /** Reads text that stands between binary data, in this input's encoding. */
  public String readText(int byteCount) {
    try {
      return encoding.newDecoder().decode(ByteBuffer.wrap(readBytes(byteCount))).toString();
    } catch (CharacterCodingException e) {
      throw error(Encodings.mismatch(encoding));
    }
  }

  public byte[] readBytes(int count) {
    require(count);
    position += count;
    return Arrays.copyOfRange(buffer, position - count, position);
  }

  /** Reads up to {@code length} bytes, and returns how many; -1 at the end. */
  public int read(byte[] target, int offset, int length) {
    if (!fill(1)) {
      return -1;
    }
    int count = Math.min(length, limit - position);
    System.arraycopy(buffer, position, target, offset, count);
    position += count;
    return count;
  }

  /** The rest, for a library's parser. Closing it closes nothing. */
  public InputStream asStream() {
    return new InputStream() {
      @Override
      public int read() {
        return atEnd() ? -1 : readByte();
      }

      @Override
      public int read(byte[] target, int offset, int length) {
        return ByteInput.this.read(target, offset, length);
      }
    };
  }

  /** Copies the next ints without consuming them: those at hand, within the bounds. How many. */
  public int peekInts(int[] target, int offset, int least, int most) {
    require(Integer.BYTES * least);
    int count = Math.min(most, (limit - position) / Integer.BYTES);
    ByteBuffer.wrap(buffer, position, limit - position)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asIntBuffer()
        .get(target, offset, count);
    return count;
  }

  public void readInts(int[] target, int offset, int count) {
    while (count > 0) {
      int batch = peekInts(target, offset, 1, count);
      position += Integer.BYTES * batch;
      offset += batch;
      count -= batch;
    }
  }

  /** Reads an array. It grows as bytes arrive, so a false count cannot exhaust the heap. */
  public int[] readInts(int count) {
    int[] values = new int[0];
    while (values.length < count) {
      int done = values.length;
      values = Arrays.copyOf(values, (int) Math.min(count, Math.max(1L << 20, 4L * done)));
      readInts(values, done, values.length - done);
    }
    return values;
  }

  /** Reads an array, with the care of {@link #readInts(int)}. */
  public float[] readFloats(int count) {
    int[] bits = readInts(count);
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = Float.intBitsToFloat(bits[i]);
    }
    return values;
  }

  public void skip(long count) {
    while (count > limit - position) {
      count -= limit - position;
      position = limit;
      require(1);
    }
    position += (int) count;
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw Failures.reading(name, e);
    }
  }

  private void require(int count) {
    if (limit - position < count && !refill(count)) {
      throw error("the file is truncated: it ends in the middle of the data");
    }
  }

  /** Tries to have {@code count} bytes in the buffer. */
  boolean fill(int count) {
    return limit - position >= count || refill(count);
  }

  private boolean refill(int count) {
    if (position > 0) {
      System.arraycopy(buffer, position, buffer, 0, limit - position);
      bufferOffset += position;
      limit -= position;
      position = 0;
    }
    try {
      while (limit < count && !ended) {
        if (limit == buffer.length) {
          buffer = Arrays.copyOf(buffer, 2 * limit);
        }
        int read = stream.read(buffer, limit, buffer.length - limit);
        ended = read < 0;
        limit += Math.max(0, read);
      }
    } catch (CharacterCodingException e) {
      throw error("the text is not valid in the encoding that its first bytes declare");
    } catch (IOException e) {
      throw error(String.valueOf(e.getMessage()));
    }
    return limit >= count;
  }

  private ByteInput unwrap() {
    try {
      Optional<Compression> compression = Compression.of(head(Compression.MAGIC_BYTES));
      if (compression.isPresent()) {
        // A thread pays only for a file that is larger than the first read.
        boolean large = fill(BUFFER_BYTES);
        InputStream decoded = compression.get().decode(detach());
        buffer = buffer.length < BUFFER_BYTES ? new byte[BUFFER_BYTES] : buffer;
        stream = large ? new ReadAheadStream(decoded) : decoded;
      }
      Optional<Charset> wide = Encodings.wide(this);
      if (wide.isPresent()) {
        InputStreamReader reader = new InputStreamReader(detach(), wide.get().newDecoder());
        stream = ReaderInputStream.builder().setReader(reader).setCharset(UTF_8).get();
        encoding = UTF_8;
      }
      if (startsWith(0xef, 0xbb, 0xbf)) {
        position += 3;
        plainFile = null;
        encoding = UTF_8;
      } else if (!encoding.equals(UTF_8) && Encodings.showsUtf8(head(1 << 20))) {
        encoding = UTF_8;
      }
      return this;
    } catch (IOException e) {
      close();
      throw Failures.reading(name, e);
    } catch (RelatticeException e) {
      close();
      throw e;
    }
  }

  /** Gives up the unread bytes as a stream, for a decoder to be put in between. */
  private InputStream detach() {
    InputStream buffered = new ByteArrayInputStream(Arrays.copyOfRange(buffer, position, limit));
    position = 0;
    limit = 0;
    ended = false;
    plainFile = null;
    return new SequenceInputStream(buffered, stream);
  }
}
