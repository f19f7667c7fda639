package io.relattice.internal.models;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.model.SentenceModel;
import io.relattice.spi.ModelProvider;
import io.relattice.spi.ModelSource;

/** One of our own kinds. They register as any plugin does, but read through our own input layer. */
abstract class BuiltInProvider implements ModelProvider {
  /** By default, whether the file is a {@link ModelFile} of this kind. */
  boolean matches(OpenModelFile file) {
    return ModelFile.matches(file.headBytes(), kind());
  }

  /** Reads the model from an input that the caller closes. */
  abstract SentenceModel read(ByteInput input, LoadOptions options);

  @Override
  public final boolean recognizes(ModelSource source) {
    return source instanceof OpenModelFile file && matches(file);
  }

  @Override
  public final SentenceModel load(ModelSource source) {
    OpenModelFile file = (OpenModelFile) source;
    try (ByteInput input = file.open()) {
      return read(input, file.options());
    }
  }
}
