package io.relattice.internal.nbest;

import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.FirstLines;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.SourceEditor;
import io.relattice.internal.io.ByteInput;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Tables of transcripts or n-best lists with a header, and the lists that Kaldi and ESPnet spread
 * over several files.
 */
public final class TableFormat implements FileFormat {
  @Override
  public String name() {
    return "table";
  }

  @Override
  public Match recognize(ByteInput input) {
    return TableReader.matches(input) ? Match.HYPOTHESES : Match.NONE;
  }

  @Override
  public boolean holdsTranscripts(ByteInput input, ReadOptions options) {
    return TableHeader.isAmong(FirstLines.decoded(input), input.name());
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return TableReader.read(input, options);
  }

  @Override
  public Optional<SourceEditor> editor() {
    return Optional.of(new TableEditor(this));
  }

  @Override
  public Map<String, Supplier<RecordingReader>> jobsAt(Path path, ReadOptions options) {
    return NbestFiles.at(path, options);
  }
}
