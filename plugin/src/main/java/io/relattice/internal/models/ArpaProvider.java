package io.relattice.internal.models;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.ArpaReader;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.modelfile.ModelFile;

/** Back-off models in ARPA format. */
public final class ArpaProvider extends BackoffProvider {
  @Override
  public String kind() {
    return "arpa";
  }

  @Override
  boolean matches(OpenModelFile file) {
    return !ModelFile.matches(file.headBytes()) && ArpaReader.matches(file.head());
  }

  @Override
  BackoffModel readBackoff(ByteInput input, LoadOptions options) {
    return ArpaReader.read(input, options.threads(), options.log());
  }
}
