package io.relattice.internal.models;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.trf.TrfModel;
import io.relattice.internal.wsme.UniformPriorModel;
import io.relattice.model.SentenceModel;

/** Whole-sentence maximum entropy models with a uniform prior. */
public final class UniformWsmeProvider extends BuiltInProvider {
  @Override
  public String kind() {
    return UniformPriorModel.KIND;
  }

  @Override
  SentenceModel read(ByteInput input, LoadOptions options) {
    return new UniformPriorModel(
        TrfModel.read(ModelFile.open(input), options.unknownCost(), options.threads()));
  }
}
