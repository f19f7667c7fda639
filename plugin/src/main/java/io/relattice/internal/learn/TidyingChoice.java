package io.relattice.internal.learn;

import io.relattice.internal.align.WordChanges;
import io.relattice.internal.log.Log;
import io.relattice.internal.segments.NumberStyle;
import io.relattice.internal.segments.Tidying;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Chooses a {@link Tidying}. Nothing is trained for it, so all the speech can judge it. */
final class TidyingChoice {
  /**
   * A loop is seldom right. For the other steps, more recordings must gain than lose by so many
   * standard deviations.
   */
  private static final double EVIDENCE = 1.5;

  private final List<TranscribedSet> sets;
  private final double caution;
  private final Map<String, WordChanges> tried = new LinkedHashMap<>();
  private final Set<String> kept = new HashSet<>();
  private Tidying chosen = Tidying.NONE;

  TidyingChoice(List<TranscribedSet> sets, double caution) {
    this.sets = sets;
    this.caution = caution;
    consider("ending the recognizer's loops", List.of(chosen.withLoopsEnded(true)), 0);
    consider(
        "writing numbers in digits",
        List.of(chosen.with(NumberStyle.DIGITS), chosen.with(NumberStyle.SYMBOLS)),
        EVIDENCE);
    consider("joining letters that are spelled out", List.of(chosen.joiningLetters()), EVIDENCE);
  }

  Tidying chosen() {
    return chosen;
  }

  /** Those that would change any of so many words. */
  List<Trial> trials(long words, Log log) {
    return tried.entrySet().stream()
        .map(
            trial ->
                new Trial(
                        trial.getKey(),
                        trial.getValue().saved(),
                        words,
                        kept.contains(trial.getKey()))
                    .noted(log))
        .toList();
  }

  private void consider(String what, List<Tidying> ways, double evidence) {
    Map.Entry<Tidying, List<WordChanges>> best =
        ways.stream()
            .map(
                way ->
                    Map.entry(
                        way,
                        sets.stream().flatMap(set -> set.changes(chosen, way).stream()).toList()))
            .max(Comparator.comparingDouble(way -> gains(way.getValue()).sum()))
            .orElseThrow();
    List<WordChanges> changes = best.getValue();
    if (changes.isEmpty()) {
      return;
    }
    tried.put(what, changes.stream().reduce(WordChanges.NONE, WordChanges::plus));
    if (gains(changes).sum() > 0
        && gains(changes).map(Math::signum).sum() > evidence * Math.sqrt(changes.size())) {
      kept.add(what);
      chosen = best.getKey();
    }
  }

  private DoubleStream gains(List<WordChanges> changes) {
    return changes.stream().mapToDouble(change -> change.saved() - (caution - 1) * change.broken());
  }
}
