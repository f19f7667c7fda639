package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.FileKind;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.ArpaReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.modelfile.ModelFile;
import java.util.Optional;
import java.util.Set;

/** Says what a file is that no format reads, and what would work. */
final class OtherFiles {
  private static final int SNIFFED_BYTES = 1 << 12;

  /** The kinds of text that no transcript starts like. */
  private static final Set<String> NO_TRANSCRIPTS =
      Set.of("data printed by Python", "a Git LFS pointer", "a Praat TextGrid");

  private OtherFiles() {}

  /** Throws if the input is of a kind that we know, and that holds no transcripts. */
  static void refuseAsText(ByteInput input) {
    String head = input.headText(SNIFFED_BYTES);
    Optional<String> kind =
        head.stripLeading().startsWith("\\data\\")
            ? Optional.of("an ARPA model")
            : FileKind.of(input)
                .map(FileKind::name)
                .filter(name -> head.contains("\0") || NO_TRANSCRIPTS.contains(name));
    if (kind.isPresent()) {
      throw new RelatticeException(
          input.name()
              + ": looks like "
              + kind.get()
              + ", where text was expected; give plain text, subtitles, Kaldi's text, trn, stm,"
              + " ctm, MLF, JSON or a table with a header");
    }
  }

  /** Throws if the input is of a kind that we know, and do not read as lattices. */
  static void refuseKnown(ByteInput input) {
    String head = input.headText(SNIFFED_BYTES);
    if (ModelFile.matches(input.head(SNIFFED_BYTES))
        || ArpaReader.matches(head)
        || head.startsWith("mmap lm ")) {
      throw new RelatticeException(
          input.name()
              + ": is a model, where lattices were expected; give it to --model, or alone and by"
              + " name to info");
    }
    FileKind kind = FileKind.of(input).orElse(null);
    if (kind != null) {
      throw error(input, kind.name(), kind.remedy());
    }
  }

  static RelatticeException unknown(ByteInput input) {
    String head = input.headText(SNIFFED_BYTES);
    if (head.chars().anyMatch(c -> c < '\t')) {
      return error(input, "binary data of an unknown or corrupt format", FileKind.READABLE);
    }
    String first =
        new String(input.head(SNIFFED_BYTES), input.encoding())
            .strip()
            .lines()
            .findFirst()
            .orElse("");
    return error(
        input,
        "text of an unknown format (" + Failures.quote(first) + ")",
        FileKind.READABLE + "; --from names a format");
  }

  private static RelatticeException error(ByteInput input, String kind, String remedy) {
    return new RelatticeException(
        input.name()
            + ": looks like "
            + kind
            + ", where a recognizer's output was expected; "
            + remedy);
  }
}
