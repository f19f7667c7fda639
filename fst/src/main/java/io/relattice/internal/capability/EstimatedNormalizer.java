package io.relattice.internal.capability;

import java.util.Map;

/**
 * A model whose perplexity rests on an estimate, and so must be shown with more than one number.
 */
public interface EstimatedNormalizer {
  /**
   * What {@code relattice perplexity} shows beside the figure, by snake_case name.
   *
   * @param totalCost the sum of the model's costs for the sentences
   */
  Map<String, Object> perplexityFacts(int[][] sentences, double totalCost);
}
