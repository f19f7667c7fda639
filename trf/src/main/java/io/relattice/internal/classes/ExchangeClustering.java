package io.relattice.internal.classes;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import java.util.Arrays;
import java.util.Locale;

/**
 * Moves one word at a time to the class that most raises the likelihood of the text under p(class |
 * previous class) p(word | class) (Martin, Liermann and Ney, 1998). Nothing is random.
 *
 * <p>With f(n) = n ln n, that log-likelihood is Σ f(class pair count) − 2 Σ f(class count) + Σ
 * f(word count). A pass costs the number of classes times that of distinct (word, neighbouring
 * class) pairs.
 */
public final class ExchangeClustering {
  /** The counts of class pairs are a dense matrix. */
  public static final int MOST_CLASSES = 4096;

  public static final int DEFAULT_PASSES = 30;

  /** A smaller gain may be rounding, and words could then swap for ever. */
  private static final double LEAST_GAIN = 1e-6;

  private static final double[] N_LOG_N = new double[1 << 16];

  static {
    Arrays.setAll(N_LOG_N, n -> n == 0 ? 0 : n * Math.log(n));
  }

  private final WordBigrams bigrams;
  private final int[] words;
  private final int classCount;
  private final int[] classByWord;
  private final int[] classSizes;
  private final int[] classTokens;
  private final Side following;
  private final Side preceding;
  private final double[] gains;

  private ExchangeClustering(WordBigrams bigrams, WordClasses start) {
    this.bigrams = bigrams;
    words = bigrams.byFrequency();
    classCount = start.count();
    classByWord = new int[bigrams.wordCounts.length];
    // The sentence boundary has one more class to itself.
    classSizes = new int[classCount + 1];
    classTokens = new int[classCount + 1];
    gains = new double[classCount];
    assign(WordBigrams.BOUNDARY, classCount);
    for (int word : words) {
      assign(word, start.classOf(word));
    }
    following = new Side(bigrams.successors);
    preceding = new Side(bigrams.predecessors);
  }

  /** Clusters the words of a text; into fewer classes only if there are fewer words. */
  public static WordClasses cluster(
      int[][] sentences, int vocabularySize, int classCount, Log log) {
    return cluster(new WordBigrams(sentences, vocabularySize), classCount, DEFAULT_PASSES, log);
  }

  /** Clusters until no word moves, for at most {@code passes} passes over the vocabulary. */
  public static WordClasses cluster(WordBigrams bigrams, int classCount, int passes, Log log) {
    if (classCount < 1 || classCount > MOST_CLASSES) {
      throw new RelatticeException(
          "cannot make " + classCount + " word classes; ask for 1 to " + MOST_CLASSES);
    }
    int[] words = bigrams.byFrequency();
    int[] labels = new int[bigrams.wordCounts.length];
    for (int rank = 0; rank < words.length; rank++) {
      labels[words[rank]] = rank % classCount;
    }
    return refine(bigrams, WordClasses.of(labels), passes, log);
  }

  /** Goes on from given classes of the same vocabulary. */
  public static WordClasses refine(WordBigrams bigrams, WordClasses start, int passes, Log log) {
    ExchangeClustering clustering = new ExchangeClustering(bigrams, start);
    Progress progress =
        new Progress(log, "clustering words", (long) passes * clustering.words.length);
    for (int pass = 1, moved = 1; pass <= passes && moved > 0; pass++) {
      moved = clustering.pass(progress);
      double perplexity = clustering.perplexity();
      log.detail(
          String.format(
              Locale.ROOT,
              "clustering pass %d: %d words moved, class bigram perplexity %.2f",
              pass,
              moved,
              perplexity));
      log.plot("Class bigram perplexity by pass", "training", pass, perplexity);
    }
    return WordClasses.of(clustering.classByWord);
  }

  private int pass(Progress progress) {
    int moved = 0;
    for (int word : words) {
      progress.advance(1);
      int old = classByWord[word];
      // Merging two classes never raises the likelihood.
      if (classSizes[old] > 1) {
        following.gather(word);
        preceding.gather(word);
        addPairs(old, -1);
        classSizes[old]--;
        classTokens[old] -= bigrams.wordCounts[word];
        int best = bestClass(bigrams.wordCounts[word], old);
        addPairs(best, 1);
        assign(word, best);
        moved += best == old ? 0 : 1;
      }
    }
    return moved;
  }

  private void assign(int word, int wordClass) {
    classByWord[word] = wordClass;
    classSizes[wordClass]++;
    classTokens[wordClass] += bigrams.wordCounts[word];
  }

  private void addPairs(int wordClass, int sign) {
    following.addPairs(wordClass, sign, preceding);
    preceding.addPairs(wordClass, sign, following);
  }

  /** The best class for the gathered word, which is in none at the moment. */
  private int bestClass(int wordCount, int old) {
    for (int candidate = 0; candidate < classCount; candidate++) {
      // The pair (candidate, candidate) grows from both sides at once; the sides count it apart.
      int inside = following.pairs[candidate][candidate];
      int after = following.counts[candidate];
      int before = preceding.counts[candidate];
      gains[candidate] =
          growth(inside + after, before + following.repeats)
              - growth(inside, before)
              - 2 * growth(classTokens[candidate], wordCount);
    }
    following.addGains();
    preceding.addGains();
    int best = old;
    for (int candidate = 0; candidate < classCount; candidate++) {
      if (gains[candidate] > gains[best] + LEAST_GAIN) {
        best = candidate;
      }
    }
    return best;
  }

  private double perplexity() {
    double logLikelihood = sumOfNLogN(bigrams.wordCounts) - 2 * sumOfNLogN(classTokens);
    for (int[] row : following.pairs) {
      logLikelihood += sumOfNLogN(row);
    }
    return Math.exp(-logLikelihood / Arrays.stream(classTokens).asLongStream().sum());
  }

  private static double sumOfNLogN(int[] counts) {
    return Arrays.stream(counts).mapToDouble(ExchangeClustering::nLogN).sum();
  }

  private static double growth(int count, int added) {
    return nLogN(count + added) - nLogN(count);
  }

  private static double nLogN(int n) {
    return n < N_LOG_N.length ? N_LOG_N[n] : n * Math.log(n);
  }

  /** What follows words, or what precedes them. */
  private final class Side {
    private final WordBigrams.Neighbours neighbours;

    /** By the neighbour's class and then the word's, so that trying all classes reads one row. */
    private final int[][] pairs = new int[classCount + 1][classCount + 1];

    /** How f grows when a pair gets one more. Most counts are 1, and adding a row is vectorized. */
    private final double[][] unitGrowths = new double[classCount + 1][classCount + 1];

    // The gathered word's neighbours by class, but for the word itself, which is in repeats.
    private final int[] counts = new int[classCount + 1];
    private final int[] seenClasses = new int[classCount + 1];
    private int seenCount;
    private int repeats;

    Side(WordBigrams.Neighbours neighbours) {
      this.neighbours = neighbours;
      for (int word = 0; word < classByWord.length; word++) {
        for (int at = neighbours.offsets[word]; at < neighbours.offsets[word + 1]; at++) {
          pairs[classByWord[neighbours.words[at]]][classByWord[word]] += neighbours.counts[at];
        }
      }
      for (int row = 0; row <= classCount; row++) {
        for (int column = 0; column <= classCount; column++) {
          add(row, column, 0);
        }
      }
    }

    void gather(int word) {
      while (seenCount > 0) {
        counts[seenClasses[--seenCount]] = 0;
      }
      repeats = 0;
      for (int at = neighbours.offsets[word]; at < neighbours.offsets[word + 1]; at++) {
        int neighbour = neighbours.words[at];
        if (neighbour == word) {
          repeats = neighbours.counts[at];
          continue;
        }
        int neighbourClass = classByWord[neighbour];
        if (counts[neighbourClass] == 0) {
          seenClasses[seenCount++] = neighbourClass;
        }
        counts[neighbourClass] += neighbours.counts[at];
      }
    }

    void addPairs(int wordClass, int sign, Side opposite) {
      for (int i = 0; i < seenCount; i++) {
        int neighbourClass = seenClasses[i];
        add(neighbourClass, wordClass, sign * counts[neighbourClass]);
        opposite.add(wordClass, neighbourClass, sign * counts[neighbourClass]);
      }
      add(wordClass, wordClass, sign * repeats);
    }

    void addGains() {
      for (int i = 0; i < seenCount; i++) {
        int added = counts[seenClasses[i]];
        if (added == 1) {
          addRow(unitGrowths[seenClasses[i]]);
        } else {
          addGrowths(pairs[seenClasses[i]], added);
        }
      }
    }

    private void addRow(double[] growths) {
      for (int candidate = 0; candidate < gains.length; candidate++) {
        gains[candidate] += growths[candidate];
      }
    }

    private void addGrowths(int[] row, int added) {
      for (int candidate = 0; candidate < gains.length; candidate++) {
        gains[candidate] += growth(row[candidate], added);
      }
    }

    private void add(int row, int column, int count) {
      pairs[row][column] += count;
      unitGrowths[row][column] = growth(pairs[row][column], 1);
    }
  }
}
