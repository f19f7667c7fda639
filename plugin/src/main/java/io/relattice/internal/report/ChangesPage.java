package io.relattice.internal.report;

import io.relattice.internal.numerics.Decimals;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A page that shows the recordings with each change marked in their text. */
public final class ChangesPage {
  /**
   * Some words as the recognizer wrote them. If there is a {@code cause}, {@code after} took their
   * place.
   */
  public record Stretch(String before, String after, String cause) {}

  /** {@code start} is in seconds, or NaN. */
  public record Paragraph(double start, String speaker, List<Stretch> stretches) {}

  private static final int CAUSES_SHOWN = 20;

  private final Html recordings = new Html();
  private final Map<String, Long> countsByCause = new HashMap<>();
  private long all;
  private long changed;

  /** A recording without changes has no paragraphs, and is only counted. */
  public void add(String id, List<Paragraph> paragraphs) {
    all++;
    if (!paragraphs.isEmpty()) {
      changed++;
      recordings.element("h3", id);
      paragraphs.forEach(this::write);
    }
  }

  public String toHtml() {
    Html html = Html.page("Relattice: the changes");
    long count = countsByCause.values().stream().mapToLong(Long::longValue).sum();
    html.raw("<p>")
        .text(
            Decimals.counted(count, "change")
                + " in "
                + Decimals.grouped(changed)
                + " of "
                + Decimals.counted(all, "recording")
                + ". ");
    if (count > 0) {
      html.element("del", "Words that went")
          .text(" are struck out, and ")
          .element("ins", "words that came")
          .text(" are underlined. Point at a change to see its cause.");
      html.raw("</p>\n")
          .element("h2", "The commonest causes")
          .table(
              List.of("Cause", "Changes"),
              1,
              countsByCause.entrySet().stream()
                  .sorted(
                      Map.Entry.<String, Long>comparingByValue()
                          .reversed()
                          .thenComparing(Map.Entry.comparingByKey()))
                  .limit(CAUSES_SHOWN)
                  .map(cause -> List.of(cause.getKey(), Decimals.grouped(cause.getValue())))
                  .toList());
      html.element("h2", "The recordings that changed").raw(recordings.toString());
    }
    return html.endPage();
  }

  private void write(Paragraph paragraph) {
    recordings.raw("<p dir=\"auto\">");
    String label =
        ((Double.isNaN(paragraph.start) ? "" : clock(paragraph.start)) + " " + paragraph.speaker)
            .strip();
    if (!label.isEmpty()) {
      recordings.element("span class=\"muted label\"", label).text(" ");
    }
    for (Stretch stretch : paragraph.stretches) {
      if (stretch.cause.isEmpty()) {
        recordings.text(stretch.before + " ");
        continue;
      }
      countsByCause.merge(stretch.cause, 1L, Long::sum);
      recordings.raw("<span title=\"").text(stretch.cause).raw("\">");
      if (!stretch.before.isEmpty()) {
        recordings.element("del", stretch.before).text(" ");
      }
      if (!stretch.after.isEmpty()) {
        recordings.element("ins", stretch.after).text(" ");
      }
      recordings.raw("</span>");
    }
    recordings.raw("</p>\n");
  }

  private static String clock(double seconds) {
    long whole = (long) Math.max(0, seconds);
    return String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
  }
}
