package io.relattice.internal.format;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A file format of lattices, hypotheses or transcripts. It implements reading, writing or both. */
public interface FileFormat {
  /** How well the start of a file fits a format, from worst to best. */
  enum Match {
    NONE,
    /** It fits, but so do files of other kinds. */
    POSSIBLE,
    /** It surely holds hypotheses, which in a directory give way to lattices. */
    HYPOTHESES,
    LATTICES
  }

  /** What {@code --to} and {@code --from} call it. */
  String name();

  /** Judges the start of the input, and consumes nothing. */
  default Match recognize(ByteInput input) {
    return Match.NONE;
  }

  /**
   * Whether it reads this input where transcripts are wanted. That asks for less evidence than
   * {@link #recognize}, since no format of lattices competes.
   */
  default boolean holdsTranscripts(ByteInput input, ReadOptions options) {
    return false;
  }

  /** A reader that takes over the input. */
  default RecordingReader read(ByteInput input, ReadOptions options) {
    throw new RelatticeException(name() + " can be written, but not read");
  }

  /** Empty if files of this format cannot be written back with other words. */
  default Optional<SourceEditor> editor() {
    return Optional.empty();
  }

  /**
   * For a format that spreads over several files: a way to read each job at this file or directory,
   * by name. Empty if there is none.
   */
  default Map<String, Supplier<RecordingReader>> jobsAt(Path path, ReadOptions options) {
    return Map.of();
  }

  /**
   * The endings of the names that imply it for output, the usual one first; none if it has no
   * writer.
   */
  default List<String> extensions() {
    return List.of();
  }

  default LatticeWriter write(WriteTarget target) {
    throw new RelatticeException(name() + " can be read, but not written");
  }
}
