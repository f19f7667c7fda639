package io.relattice.internal.openfst;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The header of an OpenFst binary file, which Kaldi's binary lattices have too.
 *
 * @param start the start state, or -1 if there is none
 * @param arcCount often 0 whatever the truth, so not to be relied on for a vector FST
 */
public record FstHeader(
    String fstType,
    String arcType,
    int version,
    int flags,
    long properties,
    long start,
    long stateCount,
    long arcCount) {
  public static final int MAGIC = 0x7eb2fdd6;
  public static final String VECTOR = "vector";
  public static final int HAS_INPUT_SYMBOLS = 1;
  public static final int HAS_OUTPUT_SYMBOLS = 2;

  private static final int VECTOR_VERSION = 2;
  // Expanded and mutable. Every other property is left unknown, for OpenFst to find out.
  private static final long VECTOR_PROPERTIES = 3;
  private static final int TYPE_NAME_BYTES = 256;
  private static final int MOST_BYTES = 1024;

  /** The header for a vector FST that starts at state 0, if it has states. */
  public static FstHeader vector(String arcType, long stateCount, long arcCount) {
    return vector(arcType, 0, stateCount == 0 ? -1 : 0, stateCount, arcCount);
  }

  static FstHeader vector(String arcType, int flags, long start, long stateCount, long arcCount) {
    return new FstHeader(
        VECTOR, arcType, VECTOR_VERSION, flags, VECTOR_PROPERTIES, start, stateCount, arcCount);
  }

  /** Whether these first bytes are those of an OpenFst binary file. */
  public static boolean matches(byte[] head) {
    return head.length >= Integer.BYTES
        && ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).getInt() == MAGIC;
  }

  /** Whether the input starts like a FAR archive, a table or a list. */
  public static boolean matchesArchive(ByteInput input) {
    return input.startsWith(0x5c, 0xf3, 0xb2, 0x7e) || input.startsWith(0x5c, 0x51, 0x56, 0x00);
  }

  /** Whether the input starts with what only the real OpenFst reads: a FAR, or another FST type. */
  public static boolean needsBinding(ByteInput input) {
    return matchesArchive(input)
        || (matches(input.head(Integer.BYTES))
            && !FstBinaryReader.FST_TYPES.contains(peek(input).fstType));
  }

  /** The header at the start of the input, which is not consumed. */
  public static FstHeader peek(ByteInput input) {
    return read(ByteInput.of(input.name(), input.head(MOST_BYTES)));
  }

  public static FstHeader read(ByteInput input) {
    if (input.readInt() != MAGIC) {
      throw input.error(
          "expected a lattice or FST; the file is corrupt, or holds something else, such as"
              + " features or alignments");
    }
    return new FstHeader(
        readTypeName(input),
        readTypeName(input),
        input.readInt(),
        input.readInt(),
        input.readLong(),
        input.readLong(),
        input.readLong(),
        input.readLong());
  }

  /** Its types, for a message. */
  public String describe() {
    return "an FST of type " + Failures.quote(fstType) + " with arcs " + Failures.quote(arcType);
  }

  /** Refuses a start that is neither absent nor one of the states. */
  public void checkStart(ByteInput input, int states) {
    if (start < -1 || start >= states) {
      throw input.error(
          "the file is corrupt: start state " + start + " is not one of its " + states + " states");
    }
  }

  public void write(ByteOutput output) {
    output
        .writeInt(MAGIC)
        .writeString(fstType)
        .writeString(arcType)
        .writeInt(version)
        .writeInt(flags);
    output.writeLong(properties).writeLong(start).writeLong(stateCount).writeLong(arcCount);
  }

  private static String readTypeName(ByteInput input) {
    return new String(
        input.readBytes(input.readCount("bytes in a type name", TYPE_NAME_BYTES)), ISO_8859_1);
  }
}
