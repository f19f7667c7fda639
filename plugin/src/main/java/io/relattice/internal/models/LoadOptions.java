package io.relattice.internal.models;

import io.relattice.error.RelatticeException;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;
import io.relattice.lattice.Vocabulary;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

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

  /** The option for how back-off is read: the name of a {@link Backoff}. */
  public static final String BACKOFF = "backoff";

  /** The options for a model that is taken out of the lattices' costs. */
  public LoadOptions forSubtraction() {
    // Subtracting a penalty that the first pass never charged would reward unknown words.
    LoadOptions own = with(UNKNOWN_COST, "0");
    return backoff() == Backoff.EPSILON_OLD ? own.with(BACKOFF, Backoff.EPSILON.toString()) : own;
  }

  public Backoff backoff() {
    String name = named.getOrDefault(BACKOFF, Backoff.EXACT.toString());
    return Backoff.named(name)
        .orElseThrow(() -> badOption(BACKOFF, "one of " + Arrays.toString(Backoff.values()), name));
  }

  double unknownCost() {
    return unknownCost(Optional.ofNullable(named.get(UNKNOWN_COST)));
  }

  /** The cost that a value of the option gives. */
  public static double unknownCost(Optional<String> value) {
    String text = value.orElse(null);
    if (text == null) {
      return BackoffModel.DEFAULT_UNKNOWN_COST;
    }
    double cost = Decimals.parse(text);
    if (!(cost >= 0)) {
      throw badOption(UNKNOWN_COST, "a number from 0", text);
    }
    return cost;
  }

  private static RelatticeException badOption(String option, String expected, String found) {
    return new RelatticeException(
        "the model option " + option + " must be " + expected + "; found " + Failures.quote(found));
  }

  public LoadOptions with(String name, String value) {
    Map<String, String> more = new HashMap<>(named);
    more.put(name, value);
    return new LoadOptions(latticeWords, more, encoding, threads, log);
  }
}
