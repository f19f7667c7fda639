package io.relattice.internal.nbest;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.FirstLines;
import io.relattice.internal.format.LineListReader;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.json.JsonRecord;
import io.relattice.internal.json.JsonRecords;
import io.relattice.internal.recording.Recording;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The beams that NeMo writes for rescoring: words, a tab and a score on each line, the same number
 * of lines for each utterance of a manifest.
 */
public final class NemoBeamsFormat implements FileFormat {
  private static final String BEAM =
      "[^\\t]*+\\t(-?[\\d.,]++([eE][-+]?\\d++)?|-inf|tensor\\(.*\\))\\h*";
  private static final String WORDS_AND_FRACTION = "[^\\t]*[^\\t\\d][^\\t]*\\t.*[-.].*";

  @Override
  public String name() {
    return "nemo-beams";
  }

  @Override
  public Match recognize(ByteInput input) {
    List<String> lines = FirstLines.raw(input);
    return lines.stream().allMatch(Patterns.of(BEAM).asMatchPredicate())
            && lines.stream().anyMatch(Patterns.of(WORDS_AND_FRACTION).asMatchPredicate())
        ? Match.POSSIBLE
        : Match.NONE;
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    Path manifest = options.layout().manifest();
    if (manifest == null) {
      throw new RelatticeException(
          input.name()
              + ": looks like NeMo's beam TSV (words, a tab and a score), which has no utterance"
              + " ids; give the manifest that was decoded and the beam size: --manifest FILE"
              + " --beam-size N");
    }
    int given = options.layout().beamSize();
    return new BeamReader(
        input, options, manifest, given > 0 ? given : beamSize(input, manifest, options));
  }

  private static int beamSize(ByteInput input, Path manifest, ReadOptions options) {
    long beams = 0;
    long utterances = 0;
    if (input.plainFile().isPresent() && Files.isRegularFile(manifest)) {
      try (ByteInput again = ByteInput.open(input.plainFile().get(), options.encoding());
          ByteInput named = ByteInput.open(manifest, options.encoding())) {
        for (LineReader line = new LineReader(again); line.nextNonBlank(); ) {
          beams++;
        }
        for (JsonRecords records = new JsonRecords(named, fields -> true);
            records.next() != null; ) {
          utterances++;
        }
      }
    }
    if (utterances == 0 || beams == 0 || beams % utterances != 0) {
      throw new RelatticeException(
          input.name()
              + ": the beam size does not follow from "
              + manifest
              + (utterances == 0 ? "" : " (" + beams + " lines for " + utterances + " utterances)")
              + "; check the manifest, and give --beam-size N");
    }
    return (int) (beams / utterances);
  }

  private static final class BeamReader extends LineListReader {
    private final ByteInput manifest;
    private final int beamSize;
    private @Nullable JsonRecords records;

    BeamReader(ByteInput input, ReadOptions options, Path manifest, int beamSize) {
      super(input, options);
      this.manifest = ByteInput.open(manifest, options.encoding());
      this.beamSize = beamSize;
    }

    @Override
    public @Nullable Recording next() {
      if (records == null) {
        records = new JsonRecords(manifest, fields -> true);
      }
      JsonRecord record = records.next();
      if (record == null) {
        if (nextLine()) {
          throw mismatch("has more lines than");
        }
        return null;
      }
      List<Alternative> ranked = new ArrayList<>();
      while (ranked.size() < beamSize) {
        if (!nextLine()) {
          throw mismatch("is truncated, or has fewer lines than");
        }
        String text = line.line();
        int tab = text.lastIndexOf('\t');
        String score = text.substring(tab + 1).strip();
        ranked.add(
            new Alternative(
                lists.split(text.substring(0, tab + 1)),
                cost(ScoreKind.LOG_PROBABILITY, Cells.number(score), score)));
      }
      return lists.of(record.id(), ranked).withManifest(record.fields());
    }

    @Override
    public String description() {
      return ScoreKind.LOG_PROBABILITY.describe("NeMo beams of " + beamSize);
    }

    @Override
    public void close() {
      manifest.close();
      super.close();
    }

    private RelatticeException mismatch(String how) {
      return line.error(
          "the file "
              + how
              + " "
              + beamSize
              + " for each utterance of "
              + manifest.name()
              + "; check --beam-size");
    }
  }
}
