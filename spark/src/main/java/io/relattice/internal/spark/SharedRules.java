package io.relattice.internal.spark;

import io.relattice.internal.options.CorrectionInputs;
import io.relattice.internal.rewrites.RewritingPreparation;
import io.relattice.internal.rewrites.RuleCounts;
import io.relattice.internal.rewrites.RuleFeatures;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counted rules to broadcast. They are compiled once on each executor. */
final class SharedRules implements Serializable {
  private static final long serialVersionUID = 1L;

  private final NumberedWorker worker;
  private final RuleCounts counts;
  private transient @Nullable RewritingPreparation preparation;

  /** The worker must number the rules' words too. */
  SharedRules(NumberedWorker worker, RuleCounts counts) {
    this.worker = worker;
    this.counts = counts;
  }

  synchronized RewritingPreparation preparation() {
    if (preparation == null) {
      CorrectionInputs inputs = worker.worker().inputs();
      // An original comes with its reference.
      preparation =
          inputs
              .reader()
              .rewriting(
                  new RuleFeatures(counts, inputs.run().words()),
                  worker.references(Map.of()).counter());
    }
    return preparation;
  }
}
