package io.relattice.internal.cli;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.text.Transcripts;
import io.relattice.internal.wer.References;
import io.relattice.lattice.Vocabulary;
import picocli.CommandLine.Option;

/** The reference transcripts of a set of lattices. */
final class ReferenceOptions {
  /** The help for {@code --fold}. */
  static final String FOLD =
      "Ignore letter case and Unicode normalization when words are compared.";

  @Option(
      names = "--refs",
      paramLabel = "TEXT",
      required = true,
      description = "References: Kaldi's text, or trn.")
  private String file = "";

  @Option(names = "--fold", description = FOLD)
  private boolean fold;

  References read(BaseCommand command, Vocabulary latticeWords) {
    return read(command, file, latticeWords);
  }

  /** Takes transcripts that another process read with these options. */
  References of(Transcripts transcripts, Vocabulary latticeWords) {
    return new References(transcripts, latticeWords, fold);
  }

  /** Reads another file of references in the same way. */
  References read(BaseCommand command, String other, Vocabulary latticeWords) {
    try (ByteInput input = command.open(other)) {
      return References.read(input, latticeWords, fold);
    }
  }
}
