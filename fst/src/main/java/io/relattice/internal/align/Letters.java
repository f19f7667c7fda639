package io.relattice.internal.align;

/** Compares spellings. */
public final class Letters {
  private Letters() {}

  /** The fewest letters to change, add or drop. */
  public static int distance(String one, String other) {
    int[] costs = new int[other.length() + 1];
    for (int column = 0; column < costs.length; column++) {
      costs[column] = column;
    }
    for (int row = 0; row < one.length(); row++) {
      int diagonal = costs[0]++;
      for (int column = 1; column < costs.length; column++) {
        int aligned = diagonal + (one.charAt(row) == other.charAt(column - 1) ? 0 : 1);
        diagonal = costs[column];
        costs[column] = Math.min(aligned, 1 + Math.min(diagonal, costs[column - 1]));
      }
    }
    return costs[other.length()];
  }
}
