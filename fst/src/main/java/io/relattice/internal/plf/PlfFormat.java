package io.relattice.internal.plf;

import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.numerics.Decimals;
import java.util.DoubleSummaryStatistics;

/**
 * A lattice is a tuple of nodes, a node a tuple of arcs, and an arc {@code ('word', score, nodes
 * ahead)}. Lattices have no ids, and are numbered from 1.
 */
public final class PlfFormat implements FileFormat {
  private static final int SNIFFED_BYTES = 1 << 12;
  private static final int SCORE_BYTES = 1 << 18;
  private static final String START = "(?:\\s*+\\(\\s*+\\))*+(\\s*+\\(){3}\\s*+u?['\"]";
  private static final String SCORE = "['\"]\\s*+,\\s*+([-+.\\deE]++)\\s*+,";

  @Override
  public String name() {
    return "plf";
  }

  @Override
  public Match recognize(ByteInput input) {
    return Patterns.of(START).matcher(input.headText(SNIFFED_BYTES)).lookingAt()
        ? Match.LATTICES
        : Match.NONE;
  }

  /**
   * Moses has probabilities where cdec and the speech translation corpora have their logarithms.
   */
  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    DoubleSummaryStatistics scores =
        Patterns.of(SCORE)
            .matcher(input.headText(SCORE_BYTES))
            .results()
            .mapToDouble(score -> Decimals.parse(score.group(1)))
            .summaryStatistics();
    boolean probabilities =
        scores.getMin() >= 0 && scores.getMax() > 0.001 && scores.getMax() < 1.001;
    return new PlfReader(
        input, options, probabilities ? ScoreKind.CONFIDENCE : ScoreKind.LOG_PROBABILITY);
  }
}
