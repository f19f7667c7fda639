package io.relattice.internal.settings;

import io.relattice.internal.log.Log;
import io.relattice.internal.parallel.Interrupts;
import io.relattice.internal.report.CurvePoint;
import io.relattice.io.Monitor;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;

/**
 * Hands what a run says on to the caller's monitor, and keeps its warnings and curves. A warning is
 * given once. Thread-safe.
 */
public final class RunLog implements Log {

  private static final int MOST_WARNINGS = 1000;

  private final Monitor monitor;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<CurvePoint> points = new ArrayList<>();

  public RunLog(Monitor monitor) {
    this.monitor = monitor;
  }

  @Override
  public void warn(String message) {
    synchronized (this) {
      if (warnings.contains(message)) {
        return;
      } else if (warnings.size() <= MOST_WARNINGS) {
        warnings.add(
            warnings.size() < MOST_WARNINGS ? message : "only a monitor hears of further warnings");
      }
    }
    monitor.warning(message);
  }

  @Override
  public void note(String message) {
    monitor.note(message);
  }

  @Override
  public void detail(String message) {
    endIfCancelled();
    monitor.detail(message);
  }

  @Override
  public void progress(String stage, double share) {
    monitor.progress(stage, share);
    endIfCancelled();
  }

  @Override
  public synchronized void plot(String chart, String series, double x, double y) {
    points.add(new CurvePoint(chart, series, x, y));
  }

  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  public synchronized List<CurvePoint> points() {
    return List.copyOf(points);
  }

  private void endIfCancelled() {
    Interrupts.check();
    if (monitor.isCancelled()) {
      throw new CancellationException("the monitor cancelled the work");
    }
  }
}
