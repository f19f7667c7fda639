package io.relattice.internal.models;

import io.relattice.internal.io.Log;
import io.relattice.lattice.Vocabulary;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;

/**
 * How models are loaded.
 *
 * @param latticeWords names the labels in models that hold no words
 * @param named options for single kinds of model, by name
 */
public record LoadOptions(
    Vocabulary latticeWords, Map<String, String> named, Charset encoding, int threads, Log log) {
  /** The option for the cost of a word that a model without an unknown word lacks. */
  public static final String UNKNOWN_COST = "unknown-cost";

  /** The option for how back-off is read: {@code exact} or {@code epsilon}. */
  public static final String BACKOFF = "backoff";

  public LoadOptions with(String name, String value) {
    Map<String, String> more = new HashMap<>(named);
    more.put(name, value);
    return new LoadOptions(latticeWords, more, encoding, threads, log);
  }
}
