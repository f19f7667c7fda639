package io.relattice.internal.capability;

import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.modelfile.ModelFile;
import java.util.List;

/** A model that {@code relattice compile} can write. */
public interface Exportable {
  /** The format of a {@link ModelFile}. */
  String BINARY = "binary";

  /** The values of {@code --to} that this model has. */
  List<String> exportFormats();

  /** Writes the model in one of its {@link #exportFormats}. */
  void export(String format, ByteOutput output);

  /** The same, for a model that has a use for the options. */
  default void export(String format, ExportOptions options, ByteOutput output) {
    export(format, output);
  }
}
