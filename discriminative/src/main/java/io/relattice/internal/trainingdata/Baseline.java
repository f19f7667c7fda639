package io.relattice.internal.trainingdata;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.numerics.Decimals;
import java.io.Serializable;

/** The word errors of some lattices' best paths before training, and of their oracle paths. */
public record Baseline(ErrorCounts before, long oracleErrors) implements Serializable {
  public static final Baseline NONE = new Baseline(ErrorCounts.NONE, 0);

  public Baseline plus(Baseline other) {
    return new Baseline(before.plus(other.before), oracleErrors + other.oracleErrors);
  }

  /** Errors on these lattices as a word error rate, in percent. */
  public double rate(long errors) {
    return ErrorCounts.percent(errors, before.words());
  }

  /** Such as "25.46%". */
  public String percent(long errors) {
    return Decimals.fixed(rate(errors), 2) + "%";
  }

  /** Such as "first pass 25.46%, oracle 7.53%". */
  public String describe() {
    return "first pass " + percent(before.errors()) + ", oracle " + percent(oracleErrors);
  }
}
