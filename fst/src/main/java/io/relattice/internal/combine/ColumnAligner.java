package io.relattice.internal.combine;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.align.Letters;
import io.relattice.internal.align.WindowedAlignment;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Aligns recognizers one after another with the columns of those before, in time near linear in the
 * length. A plain alignment of the words finds the places where they agree. Between those, words
 * are aligned by their spelling and their times.
 */
final class ColumnAligner {
  // Of two words, as in the sum-of-pairs measure of a multiple alignment.
  private static final float GAP = 0.8f;
  private static final float LEAST_SUBSTITUTION = 0.5f;
  private static final float BY_SPELLING = 0.8f;

  /** Words that lie further apart than this cost a gap more for each further second, up to one. */
  private static final float NEAR_SECONDS = 0.5f;

  private static final int MOST_CELLS = 1 << 18;

  private final int voterCount;
  private final IntArrayList aligned = new IntArrayList();
  private List<Column> columns = new ArrayList<>();

  // Of the recognizer at hand.
  private List<Position> positions = List.of();
  private List<Column> merged = new ArrayList<>();
  private int voter;

  ColumnAligner(int voterCount) {
    this.voterCount = voterCount;
  }

  List<Column> columns() {
    return columns;
  }

  void add(int index, List<Position> own) {
    voter = index;
    IntArrayList anchors = anchors(own);
    float lag = lag(anchors, own);
    positions = lag == 0 ? own : own.stream().map(position -> position.shifted(-lag)).toList();
    merged = new ArrayList<>(columns.size() + own.size() / 8);
    int column = 0;
    int position = 0;
    for (int i = 0; i < anchors.size(); i += 2) {
      align(column, anchors.getInt(i), position, anchors.getInt(i + 1));
      column = anchors.getInt(i);
      position = anchors.getInt(i + 1);
      join(columns.get(column++), position++);
    }
    align(column, columns.size(), position, own.size());
    columns = merged;
    aligned.add(index);
  }

  /** Pairs of a column and a position that agree, as do those before and after them. */
  private IntArrayList anchors(List<Position> own) {
    Vocabulary keys = new Vocabulary();
    List<String> known = columns.stream().map(Column::commonestKey).toList();
    int[] rows = IntStream.range(0, known.size()).filter(i -> !known.get(i).isEmpty()).toArray();
    int[] spoken = IntStream.range(0, own.size()).filter(i -> own.get(i).isSpoken()).toArray();
    List<Alignment.Step> steps =
        WindowedAlignment.of(
            Arrays.stream(rows).map(i -> keys.add(known.get(i))).toArray(),
            Arrays.stream(spoken).map(i -> keys.add(own.get(i).key())).toArray());
    IntArrayList anchors = new IntArrayList();
    for (int i = 0, row = 0, place = 0; i < steps.size(); i++) {
      if (i > 0
          && i + 1 < steps.size()
          && steps.get(i - 1).isCorrect()
          && steps.get(i).isCorrect()
          && steps.get(i + 1).isCorrect()) {
        anchors.add(rows[row]);
        anchors.add(spoken[place]);
      }
      row += steps.get(i).isInsertion() ? 0 : 1;
      place += steps.get(i).isDeletion() ? 0 : 1;
    }
    return anchors;
  }

  /**
   * How much later the recognizer's clock is. NaN, which takes its times away, if the two clocks do
   * not keep step.
   */
  private float lag(IntArrayList anchors, List<Position> own) {
    FloatArrayList lags = new FloatArrayList();
    for (int i = 0; i < anchors.size(); i += 2) {
      Position position = own.get(anchors.getInt(i + 1));
      float lag = (position.start() + position.end()) / 2 - columns.get(anchors.getInt(i)).time();
      if (!Float.isNaN(lag)) {
        lags.add(lag);
      }
    }
    lags.sort(null);
    int last = lags.size() - 1;
    return lags.isEmpty()
        ? 0
        : lags.getFloat(last - last / 4) - lags.getFloat(last / 4) > NEAR_SECONDS
            ? Float.NaN
            : lags.getFloat(last / 2);
  }

  private void align(int firstColumn, int endColumn, int firstPosition, int endPosition) {
    int rows = endColumn - firstColumn;
    int width = endPosition - firstPosition + 1;
    if (rows > 1 && width > 2 && (long) rows * width > MOST_CELLS) {
      // So long a stretch without agreement has little to be aligned by.
      align(firstColumn, firstColumn + rows / 2, firstPosition, firstPosition + width / 2);
      align(firstColumn + rows / 2, endColumn, firstPosition + width / 2, endPosition);
      return;
    }
    // The cost from each cell to the end, so that the way can be read off forwards.
    float[] costs = new float[(rows + 1) * width];
    byte[] moves = new byte[costs.length];
    for (int row = rows; row >= 0; row--) {
      float skip = row < rows ? skipCost(columns.get(firstColumn + row)) : 0;
      for (int at = row < rows ? width - 1 : width - 2; at >= 0; at--) {
        int cell = row * width + at;
        costs[cell] = row < rows ? skip + costs[cell + width] : Float.POSITIVE_INFINITY;
        if (at + 1 < width) {
          Position position = positions.get(firstPosition + at);
          float inserted = GAP * position.mass() + costs[cell + 1];
          float joined =
              row < rows
                  ? joinCost(columns.get(firstColumn + row), position) + costs[cell + width + 1]
                  : Float.POSITIVE_INFINITY;
          moves[cell] =
              (byte)
                  (joined <= Math.min(inserted, costs[cell]) ? 2 : inserted < costs[cell] ? 1 : 0);
          costs[cell] = Math.min(costs[cell], Math.min(inserted, joined));
        }
      }
    }
    for (int row = 0, at = 0; row < rows || at + 1 < width; ) {
      switch (moves[row * width + at]) {
        case 0 -> merged.add(columns.get(firstColumn + row++));
        case 1 -> join(new Column(voterCount), firstPosition + at++);
        default -> join(columns.get(firstColumn + row++), firstPosition + at++);
      }
    }
  }

  private void join(Column column, int position) {
    column.set(voter, positions.get(position));
    merged.add(column);
  }

  private float skipCost(Column column) {
    float sum = 0;
    for (int i = 0; i < aligned.size(); i++) {
      Position other = column.of(aligned.getInt(i));
      sum += other == null ? 0 : GAP * other.mass();
    }
    return sum / aligned.size();
  }

  private float joinCost(Column column, Position position) {
    float sum = 0;
    for (int i = 0; i < aligned.size(); i++) {
      Position other = column.of(aligned.getInt(i));
      sum += other == null ? GAP * position.mass() : difference(other, position);
    }
    float apart = Math.abs(column.time() - (position.start() + position.end()) / 2) - NEAR_SECONDS;
    return sum / aligned.size() + (apart > 0 ? GAP * position.mass() * Math.min(1, apart) : 0);
  }

  private static float difference(Position one, Position other) {
    float shared = 0;
    for (Position.Option first : one.options()) {
      for (Position.Option second : other.options()) {
        shared += first.key().equals(second.key()) ? Math.min(first.share(), second.share()) : 0;
      }
    }
    float unshared = Math.min(one.mass(), other.mass()) - shared;
    float spelling =
        unshared <= 0
            ? 0
            : (float) Letters.distance(one.key(), other.key())
                / Math.max(one.key().length(), other.key().length());
    return unshared * (LEAST_SUBSTITUTION + BY_SPELLING * spelling)
        + GAP * Math.abs(one.mass() - other.mass());
  }
}
