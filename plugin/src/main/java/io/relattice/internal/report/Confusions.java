package io.relattice.internal.report;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.references.SystemScore;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The commonest substitutions, deletions and insertions, with their count in each system. */
final class Confusions {
  private static final int SHOWN = 15;

  private Confusions() {}

  static void write(List<SystemScore> systems, Html html) {
    Map<Alignment.Step, int[]> counts = new LinkedHashMap<>();
    for (int i = 0; i < systems.size(); i++) {
      SystemScore system = systems.get(i);
      for (String id : system.references().byUtterance().keySet()) {
        for (Alignment.Step step : Alignment.of(system.reference(id), system.hypothesis(id))) {
          if (!step.isCorrect()) {
            counts.computeIfAbsent(step, unused -> new int[systems.size()])[i]++;
          }
        }
      }
    }
    if (counts.isEmpty()) {
      return;
    }
    Vocabulary words = systems.get(0).references().words();
    html.element("h2", "Commonest confusions").raw("<div class=\"columns narrow\">");
    for (String kind : List.of("Substituted", "Deleted", "Inserted")) {
      Stream<String> labels =
          IntStream.range(0, systems.size())
              .mapToObj(i -> systems.size() == 1 ? "Count" : Differences.label(i, 2));
      List<List<String>> rows =
          counts.entrySet().stream()
              .filter(entry -> kindOf(entry.getKey()).equals(kind))
              .sorted(Comparator.comparingInt(entry -> -Arrays.stream(entry.getValue()).sum()))
              .limit(SHOWN)
              .map(
                  entry ->
                      Stream.concat(
                              Stream.of(describe(entry.getKey(), words)),
                              Arrays.stream(entry.getValue()).mapToObj(Decimals::grouped))
                          .toList())
              .toList();
      html.raw("<div>")
          .table(Stream.concat(Stream.of(kind), labels).toList(), systems.size(), rows)
          .raw("</div>");
    }
    html.raw("</div>\n");
  }

  private static String kindOf(Alignment.Step step) {
    return step.isInsertion()
        ? "Inserted"
        : step.hypothesis() == Alignment.NO_WORD ? "Deleted" : "Substituted";
  }

  private static String describe(Alignment.Step step, Vocabulary words) {
    return IntStream.of(step.reference(), step.hypothesis())
        .filter(wordId -> wordId != Alignment.NO_WORD)
        .mapToObj(words::word)
        .collect(Collectors.joining(" → "));
  }
}
