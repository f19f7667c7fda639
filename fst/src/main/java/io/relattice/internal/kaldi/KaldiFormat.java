package io.relattice.internal.kaldi;

import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.LatticeWriter;
import io.relattice.internal.format.LoneLatticeReader;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.WriteTarget;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.openfst.FstHeader;
import io.relattice.internal.openfst.MarkAsSpelled;
import io.relattice.internal.openfst.TextFstFormat;
import io.relattice.internal.utterance.Utterance;
import java.util.List;

/** Kaldi's archives, and its lattices outside one. Binary and text entries may be mixed. */
public record KaldiFormat(boolean text) implements FileFormat {
  private static final int SNIFFED_BYTES = 1 << 12;
  private static final String BINARY_ENTRY =
      "(\\s*+[^\\x00- ]++ |(?=\\x00B))(\\x00B)?\\xd6\\xfd\\xb2\\x7e";
  // What a cut leaves of a binary entry, or one of another kind.
  private static final String BINARY_START =
      "\\s*+[^\\x00- ]++ (\\x00B|\\xd6\\xfd|[\\x00\\xd6]\\z)";
  private static final String TEXT_ENTRY = "\\s*+[^\\x00- ]++\\h*+\\R\\d++\\h++\\d++\\h++\\S";
  // Nothing, or an id and then an empty lattice, a state, or the end.
  private static final String TEXT_START =
      "\\s*+([-.\\w\\x80-\\xff]*+\\h*+\\z|[^\\x00- ]++\\h*+\\R\\h*+(\\z|\\R|\\d++(\\s|\\z)))";

  @Override
  public String name() {
    return text ? "kaldi-text" : "kaldi";
  }

  @Override
  public Match recognize(ByteInput input) {
    String head = input.headText(SNIFFED_BYTES);
    if (text && isLoneText(input)) {
      return TextFstFormat.recognizeArcs(input);
    } else if (Patterns.of(text ? TEXT_ENTRY : BINARY_ENTRY).matcher(head).lookingAt()
        || (!text && isLoneBinary(input))) {
      return Match.LATTICES;
    }
    return Patterns.of(text ? TEXT_START : BINARY_START).matcher(head).lookingAt()
        ? Match.POSSIBLE
        : Match.NONE;
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    if (input.startsWith(0, 'B') || isLoneBinary(input) || isLoneText(input)) {
      KaldiEntryReader entries = new KaldiEntryReader(options);
      return new LoneLatticeReader(input, line -> entries.read(input, line));
    }
    return new KaldiArchiveReader(input, options);
  }

  @Override
  public List<String> extensions() {
    return List.of(text ? ".txt" : ".ark");
  }

  @Override
  public LatticeWriter write(WriteTarget target) {
    return new LatticeWriter() {
      @Override
      public void encode(Utterance utterance, double acousticScale, ByteOutput bytes) {
        if (text) {
          KaldiTextWriter.write(utterance, target.stateLevel(), target.labels(), bytes);
        } else {
          KaldiBinaryWriter.write(utterance, target.stateLevel(), target.labels(), bytes);
        }
      }

      @Override
      public boolean maySpell() {
        return text || target.mayFallBackToText();
      }

      @Override
      public void spell(Utterance utterance, ByteOutput bytes) {
        KaldiTextWriter.write(
            utterance.withLattice(MarkAsSpelled.of(utterance.lattice())),
            target.stateLevel(),
            null,
            bytes);
      }

      @Override
      public boolean isKeyed() {
        return true;
      }
    };
  }

  private static boolean isLoneBinary(ByteInput input) {
    return FstHeader.matches(input.head(Integer.BYTES))
        && FstHeader.peek(input).arcType().contains("lattice");
  }

  private static boolean isLoneText(ByteInput input) {
    return TextFstFormat.recognizeArcs(input) != Match.NONE
        && KaldiEntryReader.hasWeightPairs(input);
  }
}
