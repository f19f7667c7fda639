package io.relattice.internal.tune;

import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.tune.LineSearch.Plateau;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the weights with the fewest errors on fixed lists: exact line searches along the axes and
 * random directions, from several starting points. Lengths are in steps of {@link Directions}.
 */
final class Optimizer {
  /** How far a weight may go from where it is in one round: farther off, the lists say little. */
  private static final double REACH = 8;

  // A plateau narrower than this is luck, and would not survive the rounding of the weights.
  private static final double NARROWEST = 2e-3;
  // The middle of a plateau is taken, or on a very wide one the nearest point this far inside.
  private static final double MARGIN = 0.5;
  // With the old model subtracted, all weights can grow together at almost no change in errors,
  // which
  // would spoil confidences. So a squared step from the first weights must save this share of
  // errors.
  private static final double PRICE_OF_DISTANCE = 3e-4;
  private static final int MOST_SWEEPS = 20;

  private final List<Candidates> utterances;
  private final Directions directions;
  private final double[] first;
  private final double[] lowest;
  private final double[] highest;
  private final double[] current;
  private final double price;

  /**
   * Prepares a search around {@code current}.
   *
   * @param first the weights that the user started from
   * @param floors the least value of each weight
   */
  Optimizer(List<Candidates> utterances, double[] first, double[] current, double[] floors) {
    this.utterances = utterances;
    this.first = first;
    this.current = current;
    directions = new Directions(utterances, current);
    lowest = new double[current.length];
    highest = new double[current.length];
    Arrays.setAll(lowest, i -> Math.max(floors[i], current[i] - REACH * directions.step(i)));
    Arrays.setAll(highest, i -> current[i] + REACH * directions.step(i));
    price = PRICE_OF_DISTANCE * errorsAt(current);
  }

  /** The best weights found from the current ones and from {@code starts - 1} random points. */
  double[] search(int starts, long seed, int threads) {
    if (directions.axes().isEmpty()) {
      return current;
    }
    long[] seeds = new SplittableRandom(seed).longs(starts).toArray();
    double[][] found = new double[starts][];
    double[] losses = new double[starts];
    Parallel.forEach(
        starts,
        threads,
        start -> {
          Random random = new Random(seeds[start]);
          found[start] = descend(start == 0 ? current : randomPoint(random), random);
          losses[start] = errorsAt(found[start]) + penalty(found[start]);
        });
    return centre(
        found[
            IntStream.range(0, starts)
                .boxed()
                .min(Comparator.comparingDouble(start -> losses[start]))
                .orElseThrow()]);
  }

  long errorsAt(double[] weights) {
    return utterances.stream().mapToLong(candidates -> candidates.errorsAt(weights)).sum();
  }

  private double[] randomPoint(Random random) {
    double[] point = Directions.plus(current, 0.2 + random.nextDouble(), directions.random(random));
    Arrays.setAll(point, i -> Math.max(lowest[i], Math.min(highest[i], point[i])));
    return point;
  }

  private double[] descend(double[] start, Random random) {
    LineSearch search = new LineSearch(utterances);
    double[] point = start;
    long loss = loss(errorsAt(point), point);
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      long before = loss;
      List<double[]> lines = new ArrayList<>(directions.axes());
      directions.axes().forEach(unused -> lines.add(directions.random(random)));
      Collections.shuffle(lines, random);
      for (double[] direction : lines) {
        Move move = bestMove(search, point, direction);
        if (move != null && move.loss < loss) {
          point = Directions.plus(point, move.step, direction);
          loss = move.loss;
        }
      }
      if (loss == before) {
        break;
      }
    }
    return point;
  }

  private record Move(double step, long loss, double width) {}

  /** To the lowest plateau; of equals, to the widest. */
  private @Nullable Move bestMove(LineSearch search, double[] point, double[] direction) {
    Move best = null;
    for (Plateau plateau : plateaus(search, point, direction)) {
      double width = plateau.to() - plateau.from();
      if (width >= NARROWEST && (best == null || plateau.errors() <= best.loss)) {
        double step = safeStep(plateau);
        long loss = loss(plateau.errors(), Directions.plus(point, step, direction));
        if (best == null || loss < best.loss || (loss == best.loss && width > best.width)) {
          best = new Move(step, loss, width);
        }
      }
    }
    return best;
  }

  /** Moves each weight away from the edges of the plateau that it is on. */
  private double[] centre(double[] start) {
    LineSearch search = new LineSearch(utterances);
    double[] point = start;
    for (double[] axis : directions.axes()) {
      for (Plateau plateau : plateaus(search, point, axis)) {
        if (plateau.from() < 0 && plateau.to() > 0) {
          point = Directions.plus(point, safeStep(plateau), axis);
        }
      }
    }
    return point;
  }

  private List<Plateau> plateaus(LineSearch search, double[] point, double[] direction) {
    double from = -2 * REACH;
    double to = 2 * REACH;
    for (int i = 0; i < point.length; i++) {
      if (direction[i] != 0) {
        double toLowest = (lowest[i] - point[i]) / direction[i];
        double toHighest = (highest[i] - point[i]) / direction[i];
        from = Math.max(from, Math.min(toLowest, toHighest));
        to = Math.min(to, Math.max(toLowest, toHighest));
      }
    }
    return from < to ? search.along(point, direction, from, to) : List.of();
  }

  private static double safeStep(Plateau plateau) {
    double margin = Math.min(MARGIN, (plateau.to() - plateau.from()) / 2);
    return Math.max(plateau.from() + margin, Math.min(plateau.to() - margin, 0));
  }

  private long loss(long errors, double[] point) {
    return errors + (long) penalty(point);
  }

  private double penalty(double[] point) {
    double sum = 0;
    for (int i = 0; i < point.length; i++) {
      double steps = directions.step(i) == 0 ? 0 : (point[i] - first[i]) / directions.step(i);
      sum += steps * steps;
    }
    return price * sum;
  }
}
