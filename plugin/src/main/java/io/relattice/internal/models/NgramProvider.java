package io.relattice.internal.models;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.modelfile.ModelFile;

/** Compiled back-off models. */
public final class NgramProvider extends BackoffProvider {
  @Override
  public String kind() {
    return BackoffModel.KIND;
  }

  @Override
  BackoffModel readBackoff(ByteInput input, LoadOptions options) {
    return BackoffModel.read(ModelFile.open(input), "");
  }
}
