package io.relattice.internal.json;

import io.relattice.internal.numerics.Decimals;

/** A number as it was written, so that it can be written again without a changed digit. */
public final class JsonNumber extends Number {
  private static final long serialVersionUID = 1L;

  private final String text;

  public JsonNumber(String text) {
    this.text = text;
  }

  @Override
  public double doubleValue() {
    return Decimals.parse(text);
  }

  @Override
  public float floatValue() {
    return (float) doubleValue();
  }

  @Override
  public long longValue() {
    return (long) doubleValue();
  }

  @Override
  public int intValue() {
    return (int) doubleValue();
  }

  @Override
  public String toString() {
    return text;
  }
}
