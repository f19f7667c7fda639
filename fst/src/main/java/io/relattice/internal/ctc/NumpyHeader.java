package io.relattice.internal.ctc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.log.Failures;
import io.relattice.internal.words.Labels;
import io.relattice.internal.words.Spaces;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteOrder;

/**
 * The header of an {@code .npy} file of one matrix.
 *
 * @param bytes of each number
 */
record NumpyHeader(
    long rows, long columns, int bytes, ByteOrder order, boolean isByColumn, boolean isPickle) {
  private static final int MAGIC_BYTES = 6;

  static NumpyHeader read(ByteInput input) {
    boolean isNumpy = input.readBytes(MAGIC_BYTES)[1] == 'N';
    int version = input.readByte();
    input.skip(1);
    if (!isNumpy || version < 1 || version > 3) {
      throw input.error("expected an .npy file of version 1 to 3");
    }
    int length =
        version == 1
            ? input.readByte() | (input.readByte() << 8)
            : input.readCount("bytes of header", Limits.STRING_BYTES);
    String header = new String(input.readBytes(length), ISO_8859_1);
    String type = value(header, "'descr':", '\'', '\'');
    if (type.endsWith("O")) {
      return new NumpyHeader(0, 0, 0, ByteOrder.LITTLE_ENDIAN, false, true);
    } else if (type.length() != 3 || type.charAt(1) != 'f' || "248".indexOf(type.charAt(2)) < 0) {
      throw input.error(
          "expected numbers of type float16, float32 or float64, found "
              + Failures.quote(type.isEmpty() ? header.strip() : type));
    }
    String shape = value(header, "'shape':", '(', ')');
    LongArrayList sizes = new LongArrayList();
    for (String size : Spaces.split(shape.replace(',', ' ').replace('L', ' '), word -> false)) {
      sizes.add(Labels.isNumber(size) && size.length() < 12 ? Long.parseLong(size) : -1);
    }
    // A batch of one, in front or in the middle.
    if (sizes.size() == 3 && (sizes.getLong(0) == 1 || sizes.getLong(1) == 1)) {
      sizes.rem(1);
    }
    if (sizes.size() != 2 || sizes.contains(-1)) {
      throw input.error(
          "the array has the shape ("
              + shape
              + "); expected (frames, tokens), with one recording in each array");
    }
    return new NumpyHeader(
        sizes.getLong(0),
        sizes.getLong(1),
        type.charAt(2) - '0',
        type.charAt(0) == '>' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        header.replace(" ", "").contains("'fortran_order':True"),
        false);
  }

  /** Empty if the header lacks it. */
  private static String value(String header, String key, char open, char close) {
    int start =
        header.contains(key) ? header.indexOf(open, header.indexOf(key) + key.length()) : -1;
    int end = start < 0 ? -1 : header.indexOf(close, start + 1);
    return end < 0 ? "" : header.substring(start + 1, end);
  }
}
