package io.relattice.internal.json;

import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.FirstLines;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.SourceEditor;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import java.util.Optional;

/** What recognizers write as JSON or JSON Lines, in any of the {@link JsonLayouts}. */
public final class JsonFormat implements FileFormat {
  @Override
  public String name() {
    return "json";
  }

  @Override
  public Match recognize(ByteInput input) {
    return JsonStart.matches(input) ? Match.HYPOTHESES : Match.NONE;
  }

  @Override
  public boolean holdsTranscripts(ByteInput input, ReadOptions options) {
    // What is named JSON and starts otherwise gets the parser's error.
    return JsonStart.matches(input)
        || (FileNames.hasExtension(input.name(), ".json", ".jsonl")
            && FirstLines.raw(input).stream().anyMatch(line -> line.startsWith("{")));
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new JsonListReader(input, options, null);
  }

  @Override
  public Optional<SourceEditor> editor() {
    return Optional.of(JsonEditor::edit);
  }
}
