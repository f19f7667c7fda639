package io.relattice.internal.openfst;

import io.relattice.internal.format.ArcWords;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.LatticeWriter;
import io.relattice.internal.format.LoneLatticeReader;
import io.relattice.internal.format.OutputLabels;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.WriteTarget;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Lattice;
import java.util.List;

/** AT&amp;T text, as {@code fstprint} writes it. */
public final class TextFstFormat implements FileFormat {
  private static final int SNIFFED_BYTES = 1 << 12;
  // An arc or a weighted final state. A lone 0 is a final state only if no lattice follows it.
  private static final String FIRST_LINE =
      "\\s*(\\d+\\h+(\\d+(\\h++\\S++){1,3}|[-+.\\d][-+.,\\w]*|[Ii]nf[-+.,\\w]*)\\h*(\\R|\\z)|0\\R?\\z)";
  private static final String FIRST_ARC = "0\\h++[1-9]\\d*+(\\h++\\S++){1,3}\\h*+\\R";

  /** Only an arc from state 0 is sure: many files start with a few numbers. */
  public static Match recognizeArcs(ByteInput input) {
    String head = input.headText(SNIFFED_BYTES);
    if (Patterns.of(FIRST_ARC).matcher(head).lookingAt()) {
      return Match.LATTICES;
    }
    return Patterns.of(FIRST_LINE).matcher(head).lookingAt() ? Match.POSSIBLE : Match.NONE;
  }

  @Override
  public String name() {
    return "openfst-text";
  }

  @Override
  public Match recognize(ByteInput input) {
    return recognizeArcs(input);
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    FstLatticeReader machines = new FstLatticeReader(new ArcWords(options), options.log());
    return new LoneLatticeReader(input, line -> machines.readText(input, line, false));
  }

  @Override
  public List<String> extensions() {
    return List.of(".fst.txt", ".fsts.txt", ".att");
  }

  @Override
  public LatticeWriter write(WriteTarget target) {
    return new MachineWriter(target, "\n") {
      @Override
      public void encode(Utterance utterance, double acousticScale, ByteOutput bytes) {
        Lattice lattice = utterance.lattice();
        FstTextWriter.write(
            FstLattices.toFst(
                OutputLabels.lacksLabels(lattice) ? MarkAsSpelled.of(lattice) : lattice,
                acousticScale,
                target.labels()),
            bytes);
      }
    };
  }
}
