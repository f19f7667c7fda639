package io.relattice.testing;

import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small seeded lattices with epsilons, duplicate paths, dead ends and several final states. */
public final class RandomLattices {
  private RandomLattices() {}

  /** A vocabulary of the words a, b, c and so on, with labels from 1. */
  public static Vocabulary words(int count) {
    Map<Integer, String> table = new HashMap<>(Map.of(0, "<eps>"));
    for (int label = 1; label <= count; label++) {
      table.put(label, Character.toString('a' + label - 1));
    }
    return Vocabulary.of(table);
  }

  /** A lattice that has a path, and alignments. Its states are given to the builder shuffled. */
  public static Lattice of(Random random, Vocabulary words, int mostStates) {
    int count = 1 + random.nextInt(mostStates);
    List<Integer> states =
        IntStream.range(0, count).boxed().collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(states, random);
    LatticeBuilder builder = new LatticeBuilder(words).setStart(states.get(0));
    for (int i = 0; i < count; i++) {
      for (int arcs = i == count - 1 ? 0 : 1 + random.nextInt(3); arcs > 0; arcs--) {
        int target = states.get(i + 1 + random.nextInt(Math.min(3, count - 1 - i)));
        builder.addArc(
            states.get(i), target, random.nextInt(words.size()), cost(random), 10 * cost(random));
        align(builder, random);
      }
      if (random.nextInt(6) == 0) {
        builder.addArc(states.get(i), count + i, 1, 0, 0);
      }
      if (i == count - 1 || random.nextInt(5) == 0) {
        align(builder.setFinal(states.get(i), cost(random), cost(random)), random);
      }
    }
    return builder.build();
  }

  /** Up to {@code mostWords} word ids. */
  public static int[] sentence(Random random, Vocabulary words, int mostWords) {
    return random.ints(random.nextInt(mostWords + 1), 1, words.size()).toArray();
  }

  private static void align(LatticeBuilder builder, Random random) {
    int[] frames = random.ints(random.nextInt(4), 1, 50).toArray();
    builder.appendAlignment(frames, 0, frames.length);
  }

  private static float cost(Random random) {
    return 5 * random.nextFloat() - 1;
  }
}
