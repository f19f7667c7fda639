package io.relattice.internal.learn;

import io.relattice.lattice.Lattice;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds the segments that have one text behind them: copies of a recording, or readings of one
 * sentence. A model that has seen one of them knows the answer for the others. Phrases that people
 * say of their own accord again and again are different, as new speech has them too. They are told
 * apart by their pairs of words, which many other sentences have as well.
 */
final class SharedText {
  /** Two texts that share this many words in a row have one source. */
  static final int SHARED_RUN = 10;

  /** A shorter sentence may well be said again by someone else. */
  static final int SHORTEST_UNIQUE = 6;

  /** A pair of words is rare if no more distinct transcripts have it. */
  private static final int RARE_PAIR_TEXTS = 3;

  private static final int FEWEST_RARE_PAIRS = 3;

  private final List<Example> samples;
  private final int scale;
  private final int[] parents;
  private final Map<List<String>, IntList> byText = new LinkedHashMap<>();
  private final Long2IntOpenHashMap textsByPair = new Long2IntOpenHashMap();

  private SharedText(List<Example> samples, boolean characters) {
    this.samples = samples;
    scale = characters ? 2 : 1;
    parents = IntStream.range(0, samples.size()).toArray();
  }

  /** For each segment, the index of the first that it shares text with, perhaps through others. */
  static int[] sources(List<Example> samples, boolean characters) {
    SharedText shared = new SharedText(samples, characters);
    shared.countPairs();
    shared.linkSentences();
    shared.linkRuns();
    shared.linkEqualLattices();
    return IntStream.range(0, samples.size()).map(shared::root).toArray();
  }

  private void countPairs() {
    for (int i = 0; i < samples.size(); i++) {
      byText.computeIfAbsent(samples.get(i).words(), unused -> new IntArrayList()).add(i);
    }
    for (IntList same : byText.values()) {
      int[] words = samples.get(same.getInt(0)).reference();
      IntStream.range(1, words.length)
          .mapToLong(at -> pair(words, at))
          .distinct()
          .forEach(pair -> textsByPair.addTo(pair, 1));
    }
  }

  private void linkSentences() {
    int[] copies =
        byText.entrySet().stream()
            .filter(text -> text.getKey().size() >= scale * SHORTEST_UNIQUE)
            .mapToInt(text -> text.getValue().size())
            .sorted()
            .toArray();
    // Where most long sentences are there several times, that is how the set was made.
    int usualCopies = copies.length == 0 ? 1 : copies[copies.length / 2];
    for (IntList same : byText.values()) {
      int[] words = samples.get(same.getInt(0)).reference();
      if (isRare(words, 0, words.length)
          || (usualCopies > 1
              && (words.length >= scale * SHORTEST_UNIQUE || same.size() <= 2 * usualCopies))) {
        same.forEach((int other) -> link(same.getInt(0), other));
      }
    }
  }

  private void linkRuns() {
    int length = scale * SHARED_RUN;
    Map<IntList, Integer> firsts = new HashMap<>();
    for (int i = 0; i < samples.size(); i++) {
      int[] words = samples.get(i).reference();
      for (int start = 0; start + length <= words.length; start++) {
        if (isRare(words, start, start + length)) {
          link(
              firsts.merge(IntArrayList.wrap(words).subList(start, start + length), i, Math::min),
              i);
        }
      }
    }
  }

  /** Only the same audio gives the same words the same alternatives and costs. */
  private void linkEqualLattices() {
    for (IntList same : byText.values()) {
      Map<Long, Integer> firsts = new HashMap<>();
      for (int i : same.size() < 2 ? new int[0] : same.toIntArray()) {
        Lattice lattice = samples.get(i).utterance().lattice();
        // A list without scores has its ranks for costs.
        boolean hasScores =
            IntStream.range(0, lattice.stateCount())
                .filter(lattice::isFinal)
                .mapToDouble(lattice::finalGraphCost)
                .anyMatch(cost -> cost != Math.rint(cost));
        if (hasScores && lattice.arcCount() > SHARED_RUN * 2 && samples.get(i).hasAlternatives()) {
          link(firsts.merge(Workspace.fingerprint(lattice), i, Math::min), i);
        }
      }
    }
  }

  private boolean isRare(int[] words, int from, int to) {
    int rare = 0;
    for (int at = from + 1; at < to; at++) {
      rare += textsByPair.get(pair(words, at)) <= RARE_PAIR_TEXTS ? 1 : 0;
    }
    return rare >= scale * FEWEST_RARE_PAIRS;
  }

  private static long pair(int[] words, int second) {
    return ((long) words[second - 1] << Integer.SIZE) + words[second];
  }

  private void link(int one, int other) {
    int first = root(one);
    int second = root(other);
    parents[Math.max(first, second)] = Math.min(first, second);
  }

  private int root(int index) {
    int at = index;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
