package io.relattice.internal.combine;

import org.jspecify.annotations.Nullable;

/** What the recognizers that were aligned so far have at one place. */
final class Column {
  private final @Nullable Position[] positions;

  Column(int voters) {
    positions = new Position[voters];
  }

  /** Null if the recognizer has no word here. */
  @Nullable Position of(int voter) {
    return positions[voter];
  }

  void set(int voter, Position position) {
    positions[voter] = position;
  }

  /** The word that a recognizer would write here, or an empty string. */
  String keyOf(int voter) {
    Position own = positions[voter];
    return own == null || !own.isSpoken() ? "" : own.key();
  }

  /** The word that most would write; empty only if none would write any. */
  String commonestKey() {
    String commonest = "";
    int most = 0;
    for (int voter = 0; voter < positions.length; voter++) {
      String key = keyOf(voter);
      int count = 0;
      for (int other = voter; other < positions.length && !key.isEmpty(); other++) {
        count += keyOf(other).equals(key) ? 1 : 0;
      }
      commonest = count > most ? key : commonest;
      most = Math.max(most, count);
    }
    return commonest;
  }

  /** The middle of the first word that has a time, or NaN. */
  float time() {
    for (Position position : positions) {
      if (position != null && !Float.isNaN(position.start())) {
        return (position.start() + position.end()) / 2;
      }
    }
    return Float.NaN;
  }
}
