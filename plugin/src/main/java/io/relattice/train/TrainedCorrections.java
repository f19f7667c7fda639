package io.relattice.train;

import io.relattice.io.Summary;
import java.util.Optional;

/** What {@link CorrectionTrainer} wrote. */
public final class TrainedCorrections extends Summary {
  TrainedCorrections(Summary summary) {
    super(summary);
  }

  /** The n-grams that have a weight. */
  public int ngramCount() {
    return (int) number("ngrams");
  }

  /** Zero if rewrites were not asked for, or brought no clear gain. */
  public int ruleCount() {
    return (int) number("rules");
  }

  /** On the speech that chose the settings. Empty if there was too little to hold any out. */
  public Optional<ErrorChange> heldOut() {
    return ErrorChange.of(facts());
  }
}
