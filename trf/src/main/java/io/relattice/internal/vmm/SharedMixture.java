package io.relattice.internal.vmm;

import io.relattice.internal.io.ByteOutput;

/** The mixture whose strengths come from a {@link StrengthNetwork}. */
record SharedMixture(Features features, StrengthNetwork network) implements Mixture {
  @Override
  public Predictor predictor() {
    Evidence evidence = new Evidence(features.slots.length);
    StrengthNetwork.Pass pass = network.pass();
    return new Predictor() {
      @Override
      public double probability(int[] text, int position) {
        evidence.observe(features, text, position);
        return pass.forward(evidence);
      }

      @Override
      public double recentWordWeight() {
        return pass.recentWordWeight();
      }
    };
  }

  @Override
  public void write(ByteOutput output) {
    network.write(output);
  }
}
