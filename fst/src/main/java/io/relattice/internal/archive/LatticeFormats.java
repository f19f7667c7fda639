package io.relattice.internal.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Log;
import io.relattice.internal.kaldi.KaldiArchiveReader;
import io.relattice.internal.nbest.TableReader;
import io.relattice.internal.openfst.FstHeader;
import io.relattice.internal.slf.SlfReader;
import java.util.regex.Pattern;

/** Recognizes the format of a lattice file from its content. */
public final class LatticeFormats {
  private static final int SNIFFED_BYTES = 1 << 12;
  // An arc or a weighted final state. A lone 0 is a final state only if no lattice follows it.
  private static final Pattern MACHINE_TEXT =
      Pattern.compile(
          "\\s*(\\d+[ \\t]+(\\d+[ \\t]+\\S|[-.\\dIi][-+.,\\w]*[ \\t]*([\\r"
              + "\\n"
              + "]|\\z))|0\\r"
              + "?\\n"
              + "?\\z)");

  private LatticeFormats() {}

  /** A reader that takes over the input. */
  public static LatticeReader open(ByteInput input, ReadOptions options) {
    try {
      return recognize(input, options);
    } catch (RelatticeException e) {
      input.close();
      throw e;
    }
  }

  /** For a text format without an end mark, whose last line may have lost digits. */
  public static void warnOfMissingLineBreak(ByteInput input, Log log) {
    log.warn(
        input.name()
            + " ends without a line break; if it was cut off, its last lattice is incomplete");
  }

  private static LatticeReader recognize(ByteInput input, ReadOptions options) {
    byte[] head = input.head(SNIFFED_BYTES);
    if (FstHeader.needsBinding(input)) {
      return new ForeignLatticeReader(input, options);
    } else if (FstHeader.matches(head)) {
      return new LoneLatticeReader(input, options);
    } else if (TableReader.matches(input)) {
      return TableReader.read(input, options);
    } else if (SlfReader.matches(input)) {
      return new SlfReader(input, options);
    } else if (MACHINE_TEXT.matcher(new String(head, ISO_8859_1)).lookingAt()) {
      return new LoneLatticeReader(input, options);
    }
    return new KaldiArchiveReader(input, options);
  }
}
