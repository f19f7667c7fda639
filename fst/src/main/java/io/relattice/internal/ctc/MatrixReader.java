package io.relattice.internal.ctc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.FileKind;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.io.Limits;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.parallel.Source;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the matrices of a NumPy file, a zip of such files, or a Kaldi archive, as {@link Frames}.
 */
final class MatrixReader implements Source<Frames>, AutoCloseable {
  private static final int SNIFFED_BYTES = 1 << 10;
  private static final String NPY = "\u0093NUMPY";

  private static final String KALDI =
      "\\s*+[^\\x00- ]++ (\\x00B([FD]M|CM[23]?) |\\h*+\\[\\h*+(\\R|\\]))";

  /** So many frames tell what the numbers are. */
  private static final int TELLING_FRAMES = 8;

  private final ByteInput input;
  private final TokenList tokens;
  private final double beam;
  private final @Nullable ZipInputStream zip;
  private final boolean isNumpy;
  private final LineReader line;
  private boolean ended;

  /** Takes over the input. */
  MatrixReader(ByteInput input, TokenList tokens, double beam) {
    this.input = input;
    this.tokens = tokens;
    this.beam = beam;
    line = new LineReader(input);
    isNumpy = input.headText(NPY.length()).equals(NPY);
    if (!isNumpy && starts(input, FileKind.PICKLE)) {
      input.close();
      throw pickled(input.name(), "torch.load(%s).detach().float().numpy()");
    }
    zip = !isNumpy && starts(input, FileKind.NPZ) ? new ZipInputStream(input.asStream()) : null;
  }

  /** Whether it holds matrices, or is a pickle that may. */
  static boolean matches(ByteInput input) {
    return input.headText(NPY.length()).equals(NPY)
        || starts(input, FileKind.NPZ)
        || starts(input, KALDI)
        || starts(input, FileKind.PICKLE);
  }

  @Override
  public @Nullable Frames next() {
    if (ended) {
      return null;
    } else if (zip != null) {
      return nextInZip(zip);
    } else if (!isNumpy) {
      return nextInArchive();
    }
    ended = true;
    return readNumpy(input, idOf(input.name()));
  }

  /** The matrix of a file that is named as one of NumPy. */
  Frames only() {
    if (!isNumpy) {
      throw new RelatticeException(
          input.name() + ": is named .npy, but is in another format; rename it");
    }
    return readNumpy(input, idOf(input.name()));
  }

  @Override
  public void close() {
    input.close();
  }

  private static boolean starts(ByteInput input, String pattern) {
    return Patterns.of(pattern).matcher(input.headText(SNIFFED_BYTES)).lookingAt();
  }

  private static String idOf(String file) {
    String name = FileNames.uncompressed(file.equals(ByteInput.STANDARD_INPUT) ? "stdin" : file);
    return UtteranceIds.ofAudio(
        name.endsWith(".npy") ? name.substring(0, name.length() - ".npy".length()) : name);
  }

  private static RelatticeException pickled(String file, String load) {
    String quoted = "'" + file.replace("\\", "\\\\").replace("'", "\\'") + "'";
    return new RelatticeException(
        file
            + ": is a pickle, which could run any code and so is not read. If you trust it, convert"
            + " it in Python: numpy.save('out.npy', "
            + load.formatted(quoted)
            + ")");
  }

  private @Nullable Frames nextInZip(ZipInputStream entries) {
    try {
      ZipEntry entry = entries.getNextEntry();
      while (entry != null && !entry.getName().endsWith(".npy")) {
        entry = entries.getNextEntry();
      }
      if (entry != null) {
        ByteInput own = ByteInput.raw(input.name(), entries, 0, UTF_8);
        own.setContext("array " + entry.getName());
        return readNumpy(
            own,
            UtteranceIds.withoutBlanks(
                entry.getName().substring(0, entry.getName().length() - ".npy".length())));
      } else if (input.plainFile().isPresent()) {
        // Only the list at its end shows that no array was cut off.
        new ZipFile(input.plainFile().get().toFile()).close();
      }
      ended = true;
      return null;
    } catch (IOException | IllegalArgumentException e) {
      throw new RelatticeException(
          input.name() + ": the archive is damaged or cut short (" + e.getMessage() + ")", e);
    }
  }

  private Frames readNumpy(ByteInput from, String id) {
    NumpyHeader header = NumpyHeader.read(from);
    if (header.isPickle()) {
      throw pickled(from.name(), "numpy.load(%s, allow_pickle=True).astype('float32')");
    }
    requireWidth(from, header.columns(), header.rows());
    Numbers numbers = new Numbers(from, header.bytes(), header.order());
    Frames frames =
        read(
            from,
            id,
            header.rows(),
            (int) header.columns(),
            header.isByColumn()
                ? numbers.byColumn(header.rows(), (int) header.columns())
                : numbers::read);
    if (!from.atEnd()) {
      throw from.error(
          "the file is corrupt: more follows the "
              + header.rows()
              + " frames that its header claims");
    }
    return frames;
  }

  private @Nullable Frames nextInArchive() {
    while (input.peek(0) >= 0 && input.peek(0) <= ' ') {
      input.skip(1);
    }
    int length = 0;
    while (length <= Limits.STRING_BYTES && input.peek(length) > ' ') {
      length++;
    }
    if (length == 0) {
      return null;
    }
    String id = input.readText(length);
    input.setContext("utterance " + id);
    if (!input.startsWith(' ', 0, 'B')) {
      return readText(id);
    }
    input.skip(3);
    String type = new String(input.readBytes(3), ISO_8859_1);
    if (!type.equals("FM ") && !type.equals("DM ")) {
      throw input.error(
          type.startsWith("CM")
              ? "the matrix is compressed, which is too coarse for posteriors; write it without"
                  + " --compress"
              : "expected a matrix of floats or doubles, found " + Failures.quote(type));
    }
    int rows = readSize();
    int columns = readSize();
    if (rows > 0) {
      requireWidth(input, columns, rows);
    }
    return read(
        input,
        id,
        rows,
        columns,
        new Numbers(input, type.equals("FM ") ? Float.BYTES : Double.BYTES, ByteOrder.LITTLE_ENDIAN)
            ::read);
  }

  private int readSize() {
    if (input.readByte() != Integer.BYTES) {
      throw input.error("the file is corrupt: expected the size of a matrix");
    }
    return input.readCount("rows or columns", Integer.MAX_VALUE);
  }

  private Frames readText(String id) {
    if (!line.next()
        || line.fieldCount() == 0
        || !line.field(0).equals("[")
        || (line.fieldCount() > 1 && !line.field(1).equals("]"))) {
      throw input.error("expected a matrix that starts with [ at the end of its line");
    }
    boolean[] isOpen = {line.fieldCount() == 1};
    int[] width = {0};
    return collect(
        input,
        id,
        () -> {
          if (!isOpen[0]) {
            return null;
          } else if (!line.nextNonBlank()) {
            throw input.error("the file is truncated: it ends inside a matrix");
          }
          isOpen[0] = !line.field(line.fieldCount() - 1).equals("]");
          float[] row = new float[line.fieldCount() - (isOpen[0] ? 0 : 1)];
          if (row.length == 0) {
            return null;
          } else if (width[0] > 0 && row.length != width[0]) {
            throw input.error(
                "a frame has " + row.length + " numbers, and those before it " + width[0]);
          }
          width[0] = row.length;
          requireWidth(input, row.length, 0);
          for (int i = 0; i < row.length; i++) {
            row[i] = (float) Decimals.parse(line.field(i));
          }
          return row;
        });
  }

  private Frames read(ByteInput from, String id, long rows, int width, Consumer<float[]> reader) {
    float[] shared = new float[rows == 0 ? 0 : width];
    long[] done = {0};
    return collect(
        from,
        id,
        () -> {
          if (done[0] == rows) {
            return null;
          }
          float[] row = done[0]++ < TELLING_FRAMES ? new float[width] : shared;
          reader.accept(row);
          return row;
        });
  }

  private Frames collect(ByteInput from, String id, Source<float[]> rows) {
    List<float[]> first = new ArrayList<>();
    for (float[] row; first.size() < TELLING_FRAMES && (row = rows.next()) != null; ) {
      first.add(row);
    }
    Frames frames =
        new Frames(id, first.isEmpty() ? 0 : first.get(0).length, Frames.Kind.of(first), beam);
    for (float[] row;
        (row =
                frames.count() < first.size()
                    ? first.get(frames.count())
                    : first.size() < TELLING_FRAMES ? null : rows.next())
            != null; ) {
      if (!frames.add(row)) {
        throw from.errorAt(
            "frame " + (frames.count() + 1),
            "has a NaN or an infinity, or no token has any probability; expected "
                + frames.kind
                + " like those of the first frames");
      }
    }
    return frames;
  }

  private void requireWidth(ByteInput from, long columns, long rows) {
    int listed = tokens.names().size();
    if (columns != listed && columns != listed + 1) {
      throw from.error(
          "the matrix has "
              + Decimals.counted(columns, "column")
              + ", but "
              + tokens.fileName()
              + " has "
              + Decimals.counted(listed, "token")
              + (rows == listed || rows == listed + 1
                  ? "; transpose it, so that each frame is a row"
                  : "; give the tokens of the model that wrote it, any added ones included"));
    }
  }
}
