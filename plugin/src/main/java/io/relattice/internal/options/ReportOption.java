package io.relattice.internal.options;

import io.relattice.internal.files.OutputFile;
import io.relattice.internal.report.Report;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import java.util.Optional;
import java.util.function.Function;

/** The {@code --report} page. */
public final class ReportOption {
  public static final Setting<Output> REPORT =
      Setting.output("report", "FILE.html", "Also write a report: one self-contained HTML page.")
          .inShortHelp();

  private ReportOption() {}

  /**
   * Runs work that returns its summary line, and may fill in a report if one is wanted. The page is
   * opened first, so that a bad name fails before the work does.
   */
  public static Summary around(Run run, String title, Function<Optional<Report>, Summary> work) {
    if (!run.has(REPORT)) {
      return work.apply(Optional.empty());
    }
    try (OutputFile page = run.create(run.get(REPORT))) {
      Report report = new Report(title);
      Summary summary = work.apply(Optional.of(report));
      report.setSummary(summary.line());
      report.addPoints(run.log().points());
      page.output().print(report.toHtml());
      page.commit();
      return summary;
    }
  }
}
