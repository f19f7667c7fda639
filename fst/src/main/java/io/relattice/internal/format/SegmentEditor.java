package io.relattice.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.recording.WordEdit;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The base of editors that find each segment in the file's text by reading it again. */
public abstract class SegmentEditor implements SourceEditor {
  /** A segment with the words that its file shows, and the changes to them. */
  protected record Edited(
      Recording recording, int index, List<String> words, List<WordEdit> edits) {
    public SourceSegment segment() {
      return recording.segments().get(index);
    }

    public long line() {
      return segment().place().line();
    }
  }

  private final FileFormat format;

  protected SegmentEditor(FileFormat format) {
    this.format = format;
  }

  /** Makes the changes, whose segments are in the order of the reader. */
  protected abstract void edit(
      String name, EditableText file, ReadOptions options, List<Edited> segments);

  @Override
  public final String edit(
      String name, String text, ReadOptions options, List<List<WordEdit>> edits) {
    List<Edited> segments = new ArrayList<>();
    try (RecordingReader reader = format.read(bytesOf(name, text), options.with(Log.SILENT))) {
      for (List<WordEdit> own : edits) {
        Recording recording = requireNonNull(reader.next());
        own.stream()
            .collect(Collectors.groupingBy(WordEdit::segment, TreeMap::new, Collectors.toList()))
            .forEach(
                (index, some) ->
                    segments.add(
                        new Edited(
                            recording,
                            index,
                            recording
                                .words()
                                .words(
                                    recording
                                        .segments()
                                        .get(index)
                                        .bestWordIds(recording.acousticScale())),
                            some)));
      }
    }
    EditableText file = new EditableText(text);
    edit(name, file, options, segments);
    return file.edited();
  }

  protected static ByteInput bytesOf(String name, String text) {
    return ByteInput.raw(name, new ByteArrayInputStream(text.getBytes(UTF_8)), 0, UTF_8);
  }

  /** Edits the words of a segment where they stand. */
  protected static void edit(
      String name,
      Edited segment,
      SpokenText spoken,
      UnaryOperator<String> escape,
      ReadOptions options,
      EditableText file) {
    if (!spoken.words(options).equals(segment.words)) {
      throw notFound(name, segment);
    }
    spoken.edit(segment.edits, options, escape, file);
  }

  protected static RelatticeException notFound(String name, Edited segment) {
    return new RelatticeException(
        name
            + ", line "
            + segment.line()
            + ": the changed words cannot be written back, as the file does not spell them out;"
            + " write another format, such as --to text");
  }
}
