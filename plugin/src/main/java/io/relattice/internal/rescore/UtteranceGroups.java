package io.relattice.internal.rescore;

import io.relattice.internal.capability.TextModel;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.utterance.Utterance;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Utterances in groups whose lists a {@link TextModel} scores in one call, which fills its batches.
 * The groups depend on the input alone, as a quantized model's costs depend on its batches.
 */
final class UtteranceGroups<T> implements Source<List<T>> {
  private static final int ENOUGH_HYPOTHESES = 400;
  private static final int MOST_UTTERANCES = 32;
  private static final int ENOUGH_ARCS = 50_000;

  private final Source<T> input;
  private final Function<T, Utterance> utteranceOf;
  private final int nbest;
  private final int mostUtterances;
  private @Nullable RuntimeException failure;
  private boolean ended;

  UtteranceGroups(Source<T> input, Function<T, Utterance> utteranceOf, SecondPass pass) {
    this.utteranceOf = utteranceOf;
    this.input = input;
    nbest = pass.settings().nbest();
    mostUtterances = pass.hasTextModel() ? MOST_UTTERANCES : 1;
  }

  @Override
  public @Nullable List<T> next() {
    List<T> group = new ArrayList<>();
    long hypotheses = 0;
    long arcs = 0;
    try {
      while (!ended
          && group.size() < mostUtterances
          && hypotheses < ENOUGH_HYPOTHESES
          && arcs < ENOUGH_ARCS) {
        T item = input.next();
        ended = item == null;
        if (item != null) {
          group.add(item);
          Utterance utterance = utteranceOf.apply(item);
          hypotheses +=
              Math.min(
                  nbest,
                  utterance.list() == null
                      ? utterance.lattice().arcCount()
                      : utterance.list().rows().size());
          arcs += utterance.lattice().arcCount();
        }
      }
    } catch (RuntimeException e) {
      // The utterances before the damage still get their results.
      failure = e;
      ended = true;
    }
    if (group.isEmpty() && failure != null) {
      throw failure;
    }
    return group.isEmpty() ? null : group;
  }
}
