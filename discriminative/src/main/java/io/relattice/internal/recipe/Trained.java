package io.relattice.internal.recipe;

import io.relattice.internal.corrections.NgramWeights;

/**
 * The outcome of a recipe.
 *
 * @param weights the model to keep
 * @param judged the model that the held-out errors are those of; it has not seen the held-out
 *     lattices
 * @param choices the chosen settings, in words
 */
public record Trained(
    NgramWeights weights, NgramWeights judged, long heldOutErrors, String choices) {}
