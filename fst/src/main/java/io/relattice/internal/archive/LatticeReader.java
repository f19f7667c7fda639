package io.relattice.internal.archive;

import io.relattice.internal.parallel.Source;

/** The utterances of one input, in order. */
public interface LatticeReader extends Source<Utterance>, AutoCloseable {
  @Override
  void close();
}
