package io.relattice.internal.nbest;

import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.LineListReader;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The n-best lists of Moses: {@code id ||| words ||| features ||| total score}. */
public final class MosesFormat implements FileFormat {
  private static final int SNIFFED_BYTES = 256;
  private static final String START = "\\s*+[^\\s|]++\\h*+\\|\\|\\|";
  private static final String SEPARATOR = "\\|\\|\\|";
  private static final String PHRASE_MARK = "\\|\\d+-\\d+\\|";

  @Override
  public String name() {
    return "moses";
  }

  @Override
  public Match recognize(ByteInput input) {
    return Patterns.of(START).matcher(input.headText(SNIFFED_BYTES)).lookingAt()
        ? Match.HYPOTHESES
        : Match.NONE;
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new LineListReader(input, options) {
      @Override
      public @Nullable Recording next() {
        String id = "";
        List<Alternative> ranked = new ArrayList<>();
        while (nextLine()) {
          String[] cells = Patterns.of(SEPARATOR).split(line.line(), -1);
          if (cells.length < 4 || cells[0].isBlank()) {
            throw line.error(
                "expected id ||| words ||| features ||| score, found "
                    + Failures.quote(line.line()));
          } else if (!ranked.isEmpty() && !cells[0].strip().equals(id)) {
            holdLine();
            break;
          }
          id = cells[0].strip();
          String score = cells[3].strip();
          ranked.add(
              new Alternative(
                  lists.split(Patterns.of(PHRASE_MARK).matcher(cells[1]).replaceAll(" ")),
                  cost(ScoreKind.LOG_PROBABILITY, Decimals.parse(score), score)));
        }
        return ranked.isEmpty() ? null : lists.of(UtteranceIds.withoutBlanks(id), ranked);
      }

      @Override
      public String description() {
        return ScoreKind.LOG_PROBABILITY.describe("Moses n-best lists");
      }
    };
  }
}
