package io.relattice.train;

import io.relattice.io.Summary;
import java.util.OptionalDouble;

/** What {@link LanguageModelTrainer} wrote. */
public final class TrainedLanguageModel extends Summary {
  TrainedLanguageModel(Summary summary) {
    super(summary);
  }

  /** The words of the training text, and one end for each sentence. */
  public long tokens() {
    return (long) number("tokens");
  }

  /** Empty without held-out text. */
  public OptionalDouble heldOutPerplexity() {
    return facts().containsKey("perplexity")
        ? OptionalDouble.of(number("perplexity"))
        : OptionalDouble.empty();
  }
}
