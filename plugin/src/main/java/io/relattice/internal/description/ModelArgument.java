package io.relattice.internal.description;

import io.relattice.internal.files.Directories;
import io.relattice.model.SentenceModel;
import java.nio.file.Path;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A model of a second pass, before it is loaded.
 *
 * @param name the file, unless a program gave the model itself
 * @param weight 1 unless one is given, here or by a weights file
 */
public record ModelArgument(String name, OptionalDouble weight, @Nullable SentenceModel instance) {
  public ModelArgument(Path file, OptionalDouble weight) {
    this(file.toString(), weight, null);
  }

  public ModelArgument(Path file, double weight) {
    this(file, OptionalDouble.of(weight));
  }

  public Path file() {
    return Path.of(name);
  }

  public ModelArgument withWeight(double other) {
    return new ModelArgument(name, OptionalDouble.of(other), instance);
  }

  /** Whether both name one file, by any spelling. */
  public boolean hasFileOf(ModelArgument other) {
    return instance == null
        && other.instance == null
        && Directories.isSameFile(file(), other.file());
  }
}
