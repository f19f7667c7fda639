package io.relattice.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Reads lines of whitespace-separated fields without making strings of them. A line ends with LF,
 * CRLF, CR or the file. Its bytes are valid UTF-8, and last until the input is read again.
 */
public final class LineReader {
  private static final long BLANKS = 1L | 1L << '\t' | 1L << '\n' | 1L << '\r' | 1L << ' ';

  private final ByteInput input;
  private final boolean controlsAreText;
  private byte[] bytes = new byte[0];
  private int lineStart;
  private int lineEnd;
  private int[] bounds = new int[32];
  private int fieldCount;
  private long lineNumber;
  private boolean terminated;
  private boolean ascii;

  public LineReader(ByteInput input) {
    this(input, false);
  }

  private LineReader(ByteInput input, boolean controlsAreText) {
    this.input = input;
    this.controlsAreText = controlsAreText;
  }

  /** A reader for lists of a model's words, in which only spaces and tabs part fields. */
  public static LineReader keepingControls(ByteInput input) {
    return new LineReader(input, true);
  }

  /** Moves to the next line that has a field; false at the end. */
  public boolean nextNonBlank() {
    while (next()) {
      if (fieldCount > 0) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next line; false at the end. */
  public boolean next() {
    if (input.atEnd()) {
      return false;
    }
    lineNumber++;
    // Leaves a byte to spare, to see whether a CR is followed by LF.
    int end = split(input.buffer, input.position, input.limit);
    while (end + 1 >= input.limit && (end == input.limit || input.buffer[end] == '\r')) {
      int buffered = input.limit - input.position;
      if (buffered > Limits.LINE_BYTES) {
        throw error("the line is longer than the limit of " + Limits.LINE_BYTES + " bytes");
      }
      boolean more = input.fill(buffered + 1);
      end = split(input.buffer, input.position, input.limit);
      if (!more) {
        break;
      }
    }
    terminated = end < input.limit;
    boolean crlf = end + 1 < input.limit && bytes[end] == '\r' && bytes[end + 1] == '\n';
    input.position = end + (crlf ? 2 : terminated ? 1 : 0);
    if (!ascii) {
      decode();
    }
    return true;
  }

  /** The number of the current line, from 1. */
  public long lineNumber() {
    return lineNumber;
  }

  /** Whether the current line ends with a line break, not with the file. */
  public boolean isTerminated() {
    return terminated;
  }

  public int fieldCount() {
    return fieldCount;
  }

  /** The whole line, without its line break. */
  public String line() {
    return new String(bytes, lineStart, lineEnd - lineStart, UTF_8);
  }

  public String field(int index) {
    return new String(bytes, start(index), end(index) - start(index), UTF_8);
  }

  /** The fields from {@code first} on. */
  public List<String> fields(int first) {
    List<String> fields = new ArrayList<>();
    for (int index = first; index < fieldCount; index++) {
      fields.add(field(index));
    }
    return fields;
  }

  /** The array that {@link #start} and {@link #end} index. */
  public byte[] bytes() {
    return bytes;
  }

  public int start(int index) {
    return bounds[2 * index];
  }

  public int end(int index) {
    return bounds[2 * index + 1];
  }

  /** The field as a non-negative integer, or -1 if it is none. */
  public int naturalOrMinusOne(int index) {
    return Decimals.parseNatural(bytes, start(index), end(index));
  }

  /** The field as a non-negative integer; {@code what} names it in the error. */
  public int natural(int index, String what) {
    int value = naturalOrMinusOne(index);
    if (value < 0) {
      throw expected(what, index);
    }
    return value;
  }

  /**
   * The field as a number, which may be infinite but not NaN; {@code what} names it in the error.
   */
  public double number(int index, String what) {
    double value = Decimals.parse(bytes, start(index), end(index));
    if (Double.isNaN(value)) {
      throw expected(what, index);
    }
    return value;
  }

  /** An error on the current line. */
  public RelatticeException error(String message) {
    return input.errorAt("line " + lineNumber, message);
  }

  /** An error that says what a field should have been. */
  public RelatticeException expected(String what, int index) {
    return error("expected " + what + ", found " + Failures.quote(field(index)));
  }

  /** Finds the fields up to the first line break, and returns where that is. */
  private int split(byte[] text, int from, int to) {
    int count = 0;
    int highBits = 0;
    int at = from;
    while (at < to) {
      int first = text[at];
      if (endsField(first)) {
        if (first == '\n' || first == '\r') {
          break;
        } else if (first == 0) {
          throw error("expected text, found binary data");
        }
        at++;
        continue;
      }
      if (count == bounds.length) {
        bounds = Arrays.copyOf(bounds, 2 * count);
      }
      bounds[count++] = at;
      while (at < to && !endsField(text[at])) {
        highBits |= text[at++];
      }
      bounds[count++] = at;
    }
    bytes = text;
    lineStart = from;
    lineEnd = at;
    fieldCount = count / 2;
    ascii = highBits >= 0;
    return at;
  }

  private boolean endsField(int letter) {
    return (letter & 0xff) <= ' ' && (!controlsAreText || (BLANKS >>> letter & 1) != 0);
  }

  private void decode() {
    String line;
    try {
      line =
          input
              .encoding()
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes, lineStart, lineEnd - lineStart))
              .toString();
    } catch (CharacterCodingException e) {
      throw error(Encodings.mismatch(input.encoding()));
    }
    // Files that were joined with cat have byte-order marks inside.
    boolean marked = line.startsWith("\uFEFF");
    if (marked || !input.encoding().equals(UTF_8)) {
      byte[] utf8 = line.substring(marked ? 1 : 0).getBytes(UTF_8);
      split(utf8, 0, utf8.length);
    }
  }
}
