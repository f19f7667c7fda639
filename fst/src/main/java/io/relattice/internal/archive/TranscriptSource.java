package io.relattice.internal.archive;

import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.recording.Recording;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Transcripts or text that can be opened: a file, a stream or a folder. */
public record TranscriptSource(String name, Function<ReadOptions, RecordingReader> opener) {
  /** It can be opened once. */
  public static TranscriptSource of(ByteInput input) {
    return of(input.name(), () -> input);
  }

  public static TranscriptSource of(String name, Supplier<ByteInput> bytes) {
    return new TranscriptSource(
        name,
        options -> {
          ByteInput input = bytes.get();
          return new Measured(FileFormats.open(input, options), input);
        });
  }

  public static TranscriptSource ofFolder(Path folder) {
    Specifier place = new Specifier(List.of(), folder.toString());
    return new TranscriptSource(
        folder.toString(),
        options ->
            RecordingInput.of(
                List.of(new RecordingInput.Argument(place, InputStream.nullInputStream(), "")),
                options));
  }

  private record Measured(RecordingReader reader, ByteInput input) implements RecordingReader {
    @Override
    public @Nullable Recording next() {
      return reader.next();
    }

    @Override
    public TranscriptFormat format() {
      return reader.format();
    }

    @Override
    public double shareRead() {
      return input.shareRead();
    }

    @Override
    public void close() {
      reader.close();
    }
  }
}
