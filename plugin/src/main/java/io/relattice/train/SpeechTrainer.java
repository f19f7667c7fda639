package io.relattice.train;

import io.relattice.io.CallBuilder;
import io.relattice.io.Options;
import java.nio.file.Path;
import java.util.Collection;

/**
 * The settings of everything that learns from a recognizer's output and its references.
 *
 * @param <B> the builder's own type, which each setter returns
 */
public abstract class SpeechTrainer<B extends SpeechTrainer<B>> extends CallBuilder<B> {
  SpeechTrainer() {}

  /** Adds a model of any kind, with weight 1. */
  public final B model(Path file) {
    return options(Options.none().model(file));
  }

  /** Adds a model of any kind. The weight may be negative. */
  public final B model(Path file, double weight) {
    return options(Options.none().model(file, finite(weight, "the weight")));
  }

  /** The language model that is in the lattices' graph costs, so that it can be taken out. */
  public final B oldLm(Path file) {
    return options(Options.none().oldLm(file));
  }

  /** By default what a model was trained with, else what the lattice's header implies, else 0.1. */
  public final B acousticScale(double scale) {
    return options(Options.none().acousticScale(finite(scale, "the acoustic scale")));
  }

  /** Adds silence and noise words, which stay in transcripts but which the models do not see. */
  public final B transparent(Collection<String> silentWords) {
    return set("transparent", silentWords);
  }
}
