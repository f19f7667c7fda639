package io.relattice.internal.json;

/** Mends the times of spans that follow each other: start, end, start, end and so on. */
final class TimeOrder {
  /** Speakers and aligners overlap a little, which is no fault. */
  private static final double TOLERANCE_SECONDS = 1;

  private TimeOrder() {}

  /**
   * Makes NaN of the times that lie far from the longest sequence that runs forward, so that one
   * bad time does not push all later ones. Returns whether there were any.
   */
  static boolean dropOutliers(double[] times) {
    if (runsForward(times)) {
      return false;
    }
    // Patience sorting: for each length, the index of the least time that ends such a sequence.
    int[] tails = new int[times.length];
    int[] previous = new int[times.length];
    int length = 0;
    for (int i = 0; i < times.length; i++) {
      if (Double.isNaN(times[i])) {
        continue;
      }
      int low = 0;
      for (int high = length; low < high; ) {
        int middle = (low + high) >>> 1;
        if (times[tails[middle]] <= times[i]) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      previous[i] = low == 0 ? -1 : tails[low - 1];
      tails[low] = i;
      length = Math.max(length, low + 1);
    }
    boolean dropped = false;
    double later = Double.POSITIVE_INFINITY;
    for (int i = times.length - 1, kept = tails[length - 1]; i >= 0; i--) {
      if (i == kept) {
        later = times[i];
        kept = previous[i];
      } else if (times[i] > later + TOLERANCE_SECONDS
          || (kept >= 0 && times[i] < times[kept] - TOLERANCE_SECONDS)) {
        times[i] = Double.NaN;
        dropped = true;
      }
    }
    return dropped;
  }

  /**
   * Spans that lack times share the gap between their neighbours, or the bounds, which may be NaN.
   * Returns false, and changes nothing, if there is no time at all.
   */
  static boolean fillGaps(double[] times, double earliest, double latest) {
    for (int from = 0, to = 0; from < times.length; from = ++to) {
      while (to < times.length && Double.isNaN(times[to])) {
        to++;
      }
      if (to - from == times.length) {
        return false;
      }
      double before = from > 0 ? times[from - 1] : earliest;
      double after = to < times.length ? times[to] : latest;
      if (!(before <= after)) {
        before = from > 0 ? before : after;
        after = before;
      }
      int firstSpan = from / 2;
      int spans = (to + 1) / 2 - firstSpan;
      for (int i = from; i < to; i++) {
        int spansDone = (i + 1) / 2 - firstSpan;
        times[i] = before + (after - before) * spansDone / spans;
      }
    }
    return times.length > 0;
  }

  private static boolean runsForward(double[] times) {
    double latest = Double.NEGATIVE_INFINITY;
    for (double time : times) {
      if (time < latest - TOLERANCE_SECONDS) {
        return false;
      }
      latest = time > latest ? time : latest;
    }
    return true;
  }
}
