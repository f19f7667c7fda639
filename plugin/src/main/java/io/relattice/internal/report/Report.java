package io.relattice.internal.report;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.references.SystemScore;
import io.relattice.internal.rewrites.RuleEffect;
import io.relattice.internal.rules.Rewrites;
import io.relattice.internal.rules.Rule;
import io.relattice.internal.rules.RuleSet;
import io.relattice.internal.significance.Comparison;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
  private List<List<String>> strongestRules = List.of();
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

  /** Two systems, of whose difference the note tells. */
  public void setSystems(SystemScore first, SystemScore second) {
    systems = List.of(first, second);
  }

  /**
   * Shows the rules that mended most in training. Of one change in several contexts, only the first
   * is shown.
   */
  public void setStrongestRules(Rewrites rewrites) {
    RuleSet all = rewrites.rules();
    int[] edits = Rule.numberEdits(all.rules());
    Set<Integer> shown = new HashSet<>();
    strongestRules =
        Arrays.stream(rewrites.byStrength())
            .filter(index -> all.rules().get(index).probability() > 0.5 && shown.add(edits[index]))
            .limit(RULES_SHOWN)
            .mapToObj(all.rules()::get)
            .map(
                rule ->
                    List.of(
                        rule.spell(all.words()),
                        Decimals.grouped(Math.round(rule.count())),
                        Decimals.grouped(Math.round(rule.sourceCount()))))
            .toList();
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
    Html html = Html.page(title);
    if (!summary.isEmpty()) {
      html.element("p class=\"muted\"", summary);
    }
    writeRates(html);
    writeCurves(html);
    writeResult(html);
    writeRules(html);
    if (!strongestRules.isEmpty()) {
      html.element("h2", "The strongest rules")
          .element(
              "p class=\"muted\"",
              "A rule offers the words after => where the recognizer wrote those before it. <s> and"
                  + " </s> are the start and the end of a segment.")
          .table(
              List.of("Rule", "Times it was right in training", "Times it could apply"),
              2,
              strongestRules);
    }
    writeNgrams(html);
    if (!systems.isEmpty()) {
      Confusions.write(systems, html);
      Differences.write(systems, html);
    }
    return html.endPage();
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
}
