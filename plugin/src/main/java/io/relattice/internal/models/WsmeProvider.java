package io.relattice.internal.models;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.wsme.WholeSentenceModel;
import io.relattice.model.SentenceModel;

/** Whole-sentence maximum entropy models. */
public final class WsmeProvider extends BuiltInProvider {
  @Override
  public String kind() {
    return WholeSentenceModel.KIND;
  }

  @Override
  SentenceModel read(ByteInput input, LoadOptions options) {
    return WholeSentenceModel.read(ModelFile.open(input), options.unknownCost());
  }
}
