package io.relattice.internal.lm.estimate;

/**
 * What is taken from the counts of one order.
 *
 * @param amounts by count, from 0; the last applies to all higher counts
 * @param isFallback whether the text was too small or too regular to estimate them
 */
@SuppressWarnings("ArrayRecordComponent")
record Discounts(double[] amounts, boolean isFallback) {
  /** Counts of counts are needed up to this one. */
  static final int MAX_COUNT = 8;

  static final Discounts NONE = new Discounts(new double[] {0}, false);

  double of(long count) {
    return amounts[(int) Math.min(count, amounts.length - 1)];
  }

  /** Equation 26 of Chen and Goodman; {@code types[c]} n-grams have count c. */
  static Discounts kneserNey(long[] types) {
    double y = types[1] / (types[1] + 2.0 * types[2]);
    double[] amounts = new double[4];
    for (int count = 1; count <= 3; count++) {
      amounts[count] = count - (count + 1) * y * types[count + 1] / types[count];
      if (!(amounts[count] > 0 && amounts[count] <= count)) {
        return new Discounts(new double[] {0, 0.5, 1, 1.5}, true);
      }
    }
    return new Discounts(amounts, false);
  }

  /** Katz's discounts, for the longest range of counts in which they are all defined. */
  static Discounts goodTuring(long[] types) {
    for (int most = MAX_COUNT - 1; most >= 2; most--) {
      double common = (most + 1.0) * types[most + 1] / types[1];
      double[] amounts = new double[most + 2];
      boolean valid = common < 1;
      for (int count = 1; count <= most; count++) {
        double ratio =
            ((count + 1.0) * types[count + 1] / (count * types[count]) - common) / (1 - common);
        valid &= ratio > 0 && ratio < 1;
        amounts[count] = count * (1 - ratio);
      }
      if (valid) {
        return new Discounts(amounts, false);
      }
    }
    return new Discounts(new double[] {0, 0.5}, true);
  }
}
