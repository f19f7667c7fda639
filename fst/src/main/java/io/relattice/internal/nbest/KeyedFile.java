package io.relattice.internal.nbest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;

/**
 * A Kaldi table of words or of numbers, text or binary, held whole so that several can be joined.
 */
final class KeyedFile {
  private static final int SNIFFED_BYTES = 1 << 12;

  private final String name;
  private final Map<String, String> values = new LinkedHashMap<>();

  private KeyedFile(String name) {
    this.name = name;
  }

  static KeyedFile ofWords(Path file, ReadOptions options) {
    return read(file, options, KeyedFile::readLabels);
  }

  static KeyedFile ofNumbers(Path file, ReadOptions options) {
    return read(file, options, KeyedFile::readNumber);
  }

  /** The rest of each line, by its first field, in file order. */
  Map<String, String> values() {
    return values;
  }

  /** The entry's number times {@code sign}, as a cost. */
  double cost(String key, int sign) {
    String text = requireNonNull(values.get(key));
    double cost = sign * Cells.number(text);
    if (!ScoreKind.isCost(cost)) {
      throw error(key, "expected a number, found " + Failures.quote(text));
    }
    return cost;
  }

  /** Fails unless both files have the same entries. */
  void requireKeysOf(KeyedFile other) {
    requireAllIn(other);
    other.requireAllIn(this);
  }

  RelatticeException error(String key, String message) {
    return new RelatticeException(name + ", entry " + Failures.quote(key) + ": " + message);
  }

  private void requireAllIn(KeyedFile other) {
    for (String key : values.keySet()) {
      if (!other.values.containsKey(key)) {
        throw other.error(key, "is missing, though " + name + " has it; was the file cut off?");
      }
    }
  }

  private static KeyedFile read(
      Path file, ReadOptions options, Function<ByteInput, String> binaryValue) {
    try (ByteInput input = ByteInput.open(file, options.encoding())) {
      KeyedFile table = new KeyedFile(input.name());
      if (new String(input.head(SNIFFED_BYTES), ISO_8859_1).contains(" \0B")) {
        while (!input.atEnd()) {
          table.put(readKey(input), binaryValue.apply(input));
        }
      } else {
        for (LineReader line = new LineReader(input); line.nextNonBlank(); ) {
          table.put(line.field(0), String.join(" ", line.fields(1)));
          if (!line.isTerminated()) {
            RecordingReader.warnOfMissingLineBreak(input, options.log());
          }
        }
      }
      return table;
    }
  }

  private void put(String key, String value) {
    if (values.put(key, value) != null) {
      throw error(key, "appears twice");
    }
  }

  private static String readKey(ByteInput input) {
    int length = 0;
    while (length < SNIFFED_BYTES && input.peek(length) > ' ') {
      length++;
    }
    String key = input.readText(length);
    if (!input.startsWith(' ', 0, 'B')) {
      throw input.error("the file is corrupt: expected the id of a binary entry");
    }
    input.skip(3);
    return key;
  }

  private static String readLabels(ByteInput input) {
    StringJoiner labels = new StringJoiner(" ");
    for (int count = input.checkCount("words", readSizedInt(input), Limits.LATTICE_SIZE);
        count > 0;
        count--) {
      labels.add(
          Integer.toString(
              input.checkCount("as a word id", readSizedInt(input), Integer.MAX_VALUE)));
    }
    return labels.toString();
  }

  private static String readNumber(ByteInput input) {
    return Double.toString(Float.intBitsToFloat(readSizedInt(input)));
  }

  private static int readSizedInt(ByteInput input) {
    if (input.readByte() != Integer.BYTES) {
      throw input.error("the file is corrupt: expected a number of four bytes");
    }
    return input.readInt();
  }
}
