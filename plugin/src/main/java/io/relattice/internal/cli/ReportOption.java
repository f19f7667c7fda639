package io.relattice.internal.cli;

import io.relattice.internal.io.OutputFile;
import io.relattice.internal.report.Report;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --report} page. */
final class ReportOption {
  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a report: one self-contained HTML page.")
  private @Nullable String file;

  /**
   * Runs work that returns its summary line, and may fill in a report if one is wanted. The page is
   * opened first, so that a bad name fails before the work does.
   */
  String around(BaseCommand command, String title, Function<Optional<Report>, String> work) {
    if (file == null) {
      return work.apply(Optional.empty());
    }
    try (OutputFile page = command.create(file)) {
      Report report = new Report(title);
      String summary = work.apply(Optional.of(report));
      report.setSummary(summary);
      report.addPoints(command.console().points());
      page.output().print(report.toHtml());
      page.commit();
      return summary;
    }
  }
}
