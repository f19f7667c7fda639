package io.relattice.internal.report;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.references.SystemScore;
import io.relattice.internal.references.Transcripts;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The utterances that changed most, with each system's words aligned under the reference. */
final class Differences {
  private static final int SHOWN = 50;
  private static final int OPEN = 5;

  private final List<SystemScore> systems;
  private final Transcripts references;
  private final List<String> ids;
  private final Html html;

  private Differences(List<SystemScore> systems, Html html) {
    this.systems = systems;
    this.html = html;
    references = systems.get(0).references();
    ids = List.copyOf(references.byUtterance().keySet());
  }

  static void write(List<SystemScore> systems, Html html) {
    Differences page = new Differences(systems, html);
    if (systems.size() == 1) {
      page.writeSection("Utterances with errors", utterance -> page.errors(0, utterance));
    } else {
      page.writeSection(
          "Improved utterances",
          utterance -> page.errors(0, utterance) - page.errors(1, utterance));
      page.writeSection(
          "Worsened utterances",
          utterance -> page.errors(1, utterance) - page.errors(0, utterance));
    }
  }

  /** What a system is called in narrow columns. */
  static String label(int system, int systemCount) {
    return systemCount == 1 ? "Output" : system == 0 ? "Before" : "After";
  }

  private int errors(int system, int utterance) {
    return (int) systems.get(system).byUtterance().get(utterance).errors();
  }

  private void writeSection(String heading, IntUnaryOperator size) {
    List<Integer> chosen =
        IntStream.range(0, ids.size())
            .filter(utterance -> size.applyAsInt(utterance) > 0)
            .boxed()
            .sorted(Comparator.comparingInt(utterance -> -size.applyAsInt(utterance)))
            .toList();
    html.element(
        "h2",
        heading + ": " + Decimals.grouped(chosen.size()) + " of " + Decimals.grouped(ids.size()));
    chosen.stream().limit(OPEN).forEach(this::writeUtterance);
    if (chosen.size() > OPEN) {
      html.raw("<details>")
          .element(
              "summary",
              "The next " + (Math.min(SHOWN, chosen.size()) - OPEN) + ", by number of errors");
      chosen.stream().limit(SHOWN).skip(OPEN).forEach(this::writeUtterance);
      html.raw("</details>\n");
    }
  }

  /** Each column is a block of its own, so that a long utterance wraps and stays aligned. */
  private void writeUtterance(int utterance) {
    String id = ids.get(utterance);
    String counts =
        IntStream.range(0, systems.size())
            .mapToObj(system -> Integer.toString(errors(system, utterance)))
            .collect(Collectors.joining(" → "));
    html.raw("<div class=\"utterance\"><div>")
        .element("strong", id)
        .element("span class=\"muted\"", " errors: " + counts)
        .raw("</div>");
    // Systems that come closest to different alternatives each stand under their own.
    IntStream.range(0, systems.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                system -> IntList.of(systems.get(system).reference(id)),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .forEach(alike -> writeAligned(id, alike));
    html.raw("</div>\n");
  }

  private void writeAligned(String id, List<Integer> shown) {
    html.raw("<div class=\"aligned\"><div class=\"muted\">").element("span", "Reference");
    shown.forEach(system -> html.element("span", label(system, systems.size())));
    html.raw("</div>");
    List<Deque<Alignment.Step>> remaining =
        shown.stream()
            .map(systems::get)
            .<Deque<Alignment.Step>>map(
                system ->
                    new ArrayDeque<>(Alignment.of(system.reference(id), system.hypothesis(id))))
            .toList();
    while (remaining.stream().anyMatch(steps -> !steps.isEmpty())) {
      writeColumn(remaining);
    }
    html.raw("</div>");
  }

  private void writeColumn(List<Deque<Alignment.Step>> remaining) {
    boolean insertion = remaining.stream().anyMatch(Differences::startsWithInsertion);
    html.raw("<div>")
        .element("span", insertion ? "" : word(remaining.get(0).getFirst().reference()));
    for (Deque<Alignment.Step> steps : remaining) {
      if (insertion && !startsWithInsertion(steps)) {
        html.element("span", "");
      } else {
        Alignment.Step step = steps.removeFirst();
        html.element(
            step.isCorrect() ? "span" : "mark",
            step.hypothesis() == Alignment.NO_WORD ? "∅" : word(step.hypothesis()));
      }
    }
    html.raw("</div>");
  }

  private static boolean startsWithInsertion(Deque<Alignment.Step> steps) {
    return !steps.isEmpty() && steps.getFirst().isInsertion();
  }

  private String word(int wordId) {
    return references.words().word(wordId);
  }
}
