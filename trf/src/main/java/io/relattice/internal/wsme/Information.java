package io.relattice.internal.wsme;

/** How far counts lie from what chance would give, as half of the G statistic. */
final class Information {
  private Information() {}

  /** The mutual information of two events in nats, times the number of trials. */
  static double of(double both, double first, double second, double trials) {
    return split(both, second - both, first / trials)
        + split(first - both, trials - first - second + both, first / trials);
  }

  /** The evidence that one count does not have the given share of two counts' sum. */
  static double split(double count, double otherCount, double share) {
    double sum = count + otherCount;
    return term(count, sum * share) + term(otherCount, sum * (1 - share));
  }

  private static double term(double observed, double expected) {
    return observed > 0 ? observed * Math.log(observed / expected) : 0;
  }
}
