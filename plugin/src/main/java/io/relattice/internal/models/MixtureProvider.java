package io.relattice.internal.models;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.MixtureModel;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.model.SentenceModel;

/** Compiled mixtures of back-off models. */
public final class MixtureProvider extends BuiltInProvider {
  @Override
  public String kind() {
    return MixtureModel.KIND;
  }

  @Override
  SentenceModel read(ByteInput input, LoadOptions options) {
    if (options.backoff() == Backoff.EPSILON) {
      options.log().warn(input.name() + ": is a mixture, which always backs off exactly");
    }
    return MixtureModel.read(ModelFile.open(input), options.unknownCost());
  }
}
