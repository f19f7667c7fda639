package io.relattice.internal.field;

import io.relattice.internal.features.ContextIndex;
import io.relattice.internal.features.Tokens;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The unnormalized distribution of the word at one position; each thread has its own. A word's mass
 * is the product of its class's factor, its own mass without context, and a boost from the word
 * features that match the context. Boosts are 1 but for the few words in the matching groups, so
 * the work is the size of those groups plus the number of classes, whatever the vocabulary.
 */
final class Conditional {
  final Field field;
  final double[] classFactors;

  /** The mass of each class's words with the boosts applied so far, without the class's factor. */
  final double[] classMasses;

  final double[] boosts;
  final Groups wordGroups;
  final Groups classGroups;

  private final ContextIndex[] slots;
  private final int firstClass;
  private final double[] cumulative;

  /** Groups of a {@link ContextIndex} that match a context. */
  static final class Groups {
    final int[][] entries;
    final int[] starts;
    final int[] ends;
    int count;

    Groups(int capacity) {
      entries = new int[capacity][];
      starts = new int[capacity];
      ends = new int[capacity];
    }
  }

  /** Candidates are the symbols from {@code firstClass} on: the words, or the end mark too. */
  Conditional(Field field, ContextIndex[] slots, int firstClass) {
    this.field = field;
    this.slots = slots;
    this.firstClass = firstClass;
    classFactors = new double[field.classFactors.length];
    classMasses = new double[classFactors.length];
    cumulative = new double[classFactors.length];
    boosts = new double[field.classOf.length];
    Arrays.fill(boosts, 1);
    int capacity = Arrays.stream(slots).mapToInt(ContextIndex::placements).sum();
    wordGroups = new Groups(capacity);
    classGroups = new Groups(capacity);
  }

  /** Finds the matching groups and applies those of classes. Earlier boosts must be cleared. */
  void open(Tokens tokens, int position) {
    wordGroups.count = 0;
    classGroups.count = 0;
    for (ContextIndex slot : slots) {
      slot.prefetch(tokens, position);
    }
    for (ContextIndex slot : slots) {
      Groups groups = slot.fillsClass() ? classGroups : wordGroups;
      for (int placement = 0; placement < slot.placements(); placement++) {
        int group = slot.find(tokens, position, placement);
        if (group != ContextIndex.ABSENT) {
          groups.entries[groups.count] = slot.entries();
          groups.starts[groups.count++] = group + 1;
        }
      }
    }
    // Apart from the look-ups, so that the cache misses of all groups overlap.
    readEnds(wordGroups);
    readEnds(classGroups);
    System.arraycopy(field.classFactors, 0, classFactors, 0, classFactors.length);
    System.arraycopy(field.classMasses, 0, classMasses, 0, classMasses.length);
    float[] factors = field.factors;
    for (int group = 0; group < classGroups.count; group++) {
      int[] entries = classGroups.entries[group];
      for (int at = classGroups.starts[group], end = classGroups.ends[group]; at < end; at += 2) {
        classFactors[entries[at]] *= factors[entries[at + 1]];
      }
    }
  }

  /** Opens a position and applies all word features too; returns the {@link #total}. */
  double openExactly(Tokens tokens, int position) {
    open(tokens, position);
    boostAll();
    return total();
  }

  private void boostAll() {
    float[] factors = field.factors;
    double[] wordMasses = field.wordMasses;
    int[] classOf = field.classOf;
    for (int group = 0; group < wordGroups.count; group++) {
      int[] entries = wordGroups.entries[group];
      for (int at = wordGroups.starts[group], end = wordGroups.ends[group]; at < end; at += 2) {
        int word = entries[at];
        double before = boosts[word];
        double after = before * factors[entries[at + 1]];
        boosts[word] = after;
        classMasses[classOf[word]] += wordMasses[word] * (after - before);
      }
    }
  }

  void clearAll() {
    for (int group = 0; group < wordGroups.count; group++) {
      int[] entries = wordGroups.entries[group];
      for (int at = wordGroups.starts[group], end = wordGroups.ends[group]; at < end; at += 2) {
        boosts[entries[at]] = 1;
      }
    }
  }

  /** Applies the word features of one class, and returns the factor by which its mass grew. */
  double boostClass(int symbol) {
    int first = field.classStarts[symbol];
    int limit = field.classStarts[symbol + 1];
    double gain = 0;
    for (int group = 0; group < wordGroups.count; group++) {
      int[] entries = wordGroups.entries[group];
      int end = wordGroups.ends[group];
      for (int at = lowerBound(entries, wordGroups.starts[group], end, first);
          at < end && entries[at] < limit;
          at += 2) {
        int word = entries[at];
        double before = boosts[word];
        boosts[word] = before * field.factors[entries[at + 1]];
        gain += field.wordMasses[word] * (boosts[word] - before);
      }
    }
    classMasses[symbol] += gain;
    return classMasses[symbol] / field.classMasses[symbol];
  }

  void clearClass(int symbol) {
    Arrays.fill(boosts, field.classStarts[symbol], field.classStarts[symbol + 1], 1);
  }

  /** The mass of all candidates as boosted so far. It prepares {@link #drawClass}. */
  double total() {
    double sum = 0;
    for (int symbol = firstClass; symbol < cumulative.length; symbol++) {
      sum += classFactors[symbol] * classMasses[symbol];
      cumulative[symbol] = sum;
    }
    return sum;
  }

  double mass(int word) {
    return classFactors[field.classOf[word]] * field.wordMasses[word] * boosts[word];
  }

  /** Draws from the exact distribution. */
  int draw(SplittableRandom random) {
    return drawWord(drawClass(random), random);
  }

  int drawClass(SplittableRandom random) {
    int low = firstClass;
    double target = random.nextDouble() * cumulative[cumulative.length - 1];
    for (int size = cumulative.length - low; size > 1; size -= size / 2) {
      low = cumulative[low + size / 2 - 1] <= target ? low + size / 2 : low;
    }
    return low;
  }

  /** Draws from a class whose boosts are applied. */
  int drawWord(int symbol, SplittableRandom random) {
    double left = random.nextDouble() * classMasses[symbol];
    int word = field.classStarts[symbol];
    for (int last = field.classStarts[symbol + 1] - 1; word < last; word++) {
      left -= field.wordMasses[word] * boosts[word];
      if (left < 0) {
        break;
      }
    }
    return word;
  }

  private static void readEnds(Groups groups) {
    for (int group = 0; group < groups.count; group++) {
      groups.ends[group] =
          groups.starts[group] + 2 * groups.entries[group][groups.starts[group] - 1];
    }
  }

  /** The first pair of a group whose symbol is at least the given one. */
  private static int lowerBound(int[] entries, int from, int to, int symbol) {
    int at = from;
    for (int size = (to - from) / 2; size > 1; size -= size / 2) {
      int middle = at + 2 * (size / 2);
      at = entries[middle] < symbol ? middle : at;
    }
    return entries[at] < symbol ? at + 2 : at;
  }
}
