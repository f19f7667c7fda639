package io.relattice.internal.models;

import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.corrections.CorrectionText;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.model.SentenceModel;

/** Perceptron and CRF models, and lists of n-grams with weights. */
public final class CorrectionProvider extends BuiltInProvider {
  @Override
  public String kind() {
    return CorrectionModel.KIND;
  }

  @Override
  boolean matches(OpenModelFile file) {
    return super.matches(file) || CorrectionText.matches(file.head());
  }

  @Override
  SentenceModel read(ByteInput input, LoadOptions options) {
    return ModelFile.matches(input.head(Long.BYTES))
        ? CorrectionModel.read(ModelFile.open(input))
        : CorrectionText.read(input);
  }
}
