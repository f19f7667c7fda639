package io.relattice.internal.models;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.vmm.VariableMixtureModel;
import io.relattice.model.SentenceModel;

/** Variable mixture models. */
public final class VmmProvider extends BuiltInProvider {
  @Override
  public String kind() {
    return VariableMixtureModel.KIND;
  }

  @Override
  SentenceModel read(ByteInput input, LoadOptions options) {
    return VariableMixtureModel.read(ModelFile.open(input));
  }
}
