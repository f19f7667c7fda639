package io.relattice.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.references.SystemScore;
import io.relattice.internal.rewrites.RuleEffect;
import io.relattice.internal.significance.Comparison;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Collects what a run found, and writes it as one page that needs no other file and no script. */
public final class Report {

  /** A learned n-gram, and the cost that it adds to a path. */
  public record Ngram(String words, double cost) {}

  private static final int NGRAMS_SHOWN = 20;
  private static final int RULES_SHOWN = 100;

  private final String title;
  private final List<CurvePoint> points = new ArrayList<>();
  private final List<Ngram> ngrams = new ArrayList<>();
  private List<RuleEffect> rules = List.of();
  private String result = "";
  private String summary = "";
  private String note = "";
  private String rateName = "WER";
  private List<SystemScore> systems = List.of();
  private @Nullable Comparison comparison;

  public Report(String title) {
    this.title = title;
  }

  public void setSummary(String summary) {
    this.summary = summary;
  }

  /** Says how far the error rates can be trusted. */
  public void setNote(String note) {
    this.note = note;
  }

  /** Such as "CER", if the systems were not scored by words. */
  public void setRateName(String rateName) {
    this.rateName = rateName;
  }

  public void setSystem(SystemScore system) {
    systems = List.of(system);
  }

  public void setComparison(Comparison both) {
    systems = List.of(both.first(), both.second());
    comparison = both;
  }

  public void addPoints(List<CurvePoint> more) {
    points.addAll(more);
  }

  /** The strongest of them are shown. */
  public void addNgrams(List<Ngram> more) {
    ngrams.addAll(more);
  }

  /** The first of them are shown, and the sums of all. */
  public void setRules(List<RuleEffect> effects) {
    rules = effects;
  }

  /** Text that is shown as it stands, such as a weights file. */
  public void setResult(String result) {
    this.result = result;
  }

  public String toHtml() {
    Html html =
        new Html()
            .raw(
                "<!DOCTYPE html>\n"
                    + "<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\""
                    + " content=\"width=device-width, initial-scale=1\"><meta"
                    + " http-equiv=\"Content-Security-Policy\" content=\"default-src 'none';"
                    + " style-src 'unsafe-inline'\">");
    html.element("title", title)
        .raw("<style>" + styleSheet() + "</style></head>\n<body>")
        .element("h1", title);
    if (!summary.isEmpty()) {
      html.element("p class=\"muted\"", summary);
    }
    writeRates(html);
    writeCurves(html);
    writeResult(html);
    writeRules(html);
    writeNgrams(html);
    if (!systems.isEmpty()) {
      Confusions.write(systems, html);
      Differences.write(systems, html);
    }
    return html.raw("</body></html>\n").toString();
  }

  private void writeRates(Html html) {
    if (systems.isEmpty()) {
      return;
    }
    html.raw("<div class=\"cards\">");
    for (int i = 0; i < systems.size(); i++) {
      ErrorCounts total = systems.get(i).total();
      html.raw("<div class=\"card\">")
          .element(
              "div class=\"muted\"",
              (systems.size() == 1 ? "" : Differences.label(i, 2) + ": ") + systems.get(i).name())
          .element("div class=\"rate\"", Decimals.fixed(total.errorRate(), 2) + "% " + rateName)
          .element(
              "div",
              Decimals.counted(total.errors(), "error") + " in " + Decimals.grouped(total.words()))
          .element("div class=\"muted\"", total.describeKinds())
          .raw("</div>");
    }
    html.raw("</div>\n");
    if (comparison != null) {
      html.raw("<p>")
          .element("strong", comparison.describeChange() + ".")
          .raw("<br>")
          .text(comparison.describeTest() + ".")
          .raw("</p>\n");
    }
    if (!note.isEmpty()) {
      html.element("p class=\"muted\"", note);
    }
  }

  private void writeCurves(Html html) {
    Map<String, List<CurvePoint>> charts =
        points.stream()
            .filter(point -> Double.isFinite(point.x()) && Double.isFinite(point.y()))
            .collect(
                Collectors.groupingBy(CurvePoint::chart, LinkedHashMap::new, Collectors.toList()));
    if (!charts.isEmpty()) {
      html.element("h2", "Curves").raw("<div class=\"columns\">");
      charts.forEach((name, curve) -> Chart.write(name, curve, html));
      html.raw("</div>\n");
    }
  }

  private void writeResult(Html html) {
    if (!result.isEmpty()) {
      html.element("h2", "Result").raw("<pre>");
      result.lines().forEach(line -> html.text(line.replace('\t', ' ')).raw("\n"));
      html.raw("</pre>\n");
    }
  }

  private void writeRules(Html html) {
    if (rules.isEmpty()) {
      return;
    }
    RuleEffect all =
        rules.stream()
            .reduce(
                new RuleEffect("all " + Decimals.counted(rules.size(), "rule"), 0, 0, 0),
                RuleEffect::plus);
    html.element("h2", "Rewrites that fired on the held-out utterances")
        .table(
            List.of("Rule", "Fired", "Helped", "Hurt"),
            3,
            Stream.concat(Stream.of(all), rules.stream().limit(RULES_SHOWN))
                .map(
                    each ->
                        List.of(
                            each.rule(),
                            Decimals.grouped(each.fired()),
                            Decimals.grouped(each.helped()),
                            Decimals.grouped(each.hurt())))
                .toList());
  }

  private void writeNgrams(Html html) {
    if (ngrams.isEmpty()) {
      return;
    }
    html.element("h2", "Strongest learned n-grams").raw("<div class=\"columns\">");
    for (int sign : new int[] {-1, 1}) {
      html.raw("<div>")
          .table(
              List.of(sign < 0 ? "Favoured" : "Penalized", "Cost"),
              1,
              ngrams.stream()
                  .filter(ngram -> sign * ngram.cost > 0)
                  .sorted(Comparator.comparingDouble(ngram -> -sign * ngram.cost))
                  .limit(NGRAMS_SHOWN)
                  .map(ngram -> List.of(ngram.words, Decimals.fixed(ngram.cost, 3)))
                  .toList())
          .raw("</div>");
    }
    html.raw("</div>\n");
  }

  private static String styleSheet() {
    try {
      return IOUtils.toString(requireNonNull(Report.class.getResource("report.css")), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
