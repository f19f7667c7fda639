package io.relattice.internal.models;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.trf.TrfModel;
import io.relattice.model.SentenceModel;

/** Trans-dimensional random fields. */
public final class TrfProvider extends BuiltInProvider {
  @Override
  public String kind() {
    return TrfModel.KIND;
  }

  @Override
  SentenceModel read(ByteInput input, LoadOptions options) {
    return TrfModel.read(ModelFile.open(input), options.unknownCost(), options.threads());
  }
}
