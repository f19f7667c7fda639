package io.relattice.spi;

import io.relattice.model.IncrementalModel;
import io.relattice.model.SentenceModel;
import java.io.IOException;
import java.util.ServiceLoader;

/**
 * Loads one kind of model. Providers are found by {@link ServiceLoader}, on the class path or in a
 * plugin directory, and other jars' providers are asked before Relattice's own.
 */
public interface ModelProvider {
  /** A short name for messages, such as {@code "arpa"}. */
  String kind();

  /** Whether the file is of this kind, judged by its content. */
  boolean recognizes(ModelSource source) throws IOException;

  /** Loads the model. An {@link IncrementalModel} is applied to whole lattices, others to paths. */
  SentenceModel load(ModelSource source) throws IOException;
}
