package io.relattice.internal.models;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.CarpaReader;

/** Kaldi's {@code G.carpa}. */
public final class CarpaProvider extends BackoffProvider {
  @Override
  public String kind() {
    return "G.carpa";
  }

  @Override
  boolean matches(OpenModelFile file) {
    return CarpaReader.matches(file.headBytes());
  }

  @Override
  BackoffModel readBackoff(ByteInput input, LoadOptions options) {
    return CarpaReader.read(input, options.latticeWords());
  }
}
