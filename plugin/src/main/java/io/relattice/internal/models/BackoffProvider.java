package io.relattice.internal.models;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.EpsilonBackoff;
import io.relattice.model.SentenceModel;

/** A file format of back-off models. They all obey the same options. */
abstract class BackoffProvider extends BuiltInProvider {
  abstract BackoffModel readBackoff(ByteInput input, LoadOptions options);

  @Override
  final SentenceModel read(ByteInput input, LoadOptions options) {
    boolean epsilon = options.backoff() == Backoff.EPSILON;
    BackoffModel model = readBackoff(input, options).withUnknownCost(options.unknownCost());
    return epsilon ? new EpsilonBackoff(model) : model;
  }
}
