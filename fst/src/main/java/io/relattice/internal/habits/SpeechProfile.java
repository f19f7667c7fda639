package io.relattice.internal.habits;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.words.Normalization;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a recognizer's output looked like in training: how often it had its commonest words, and how
 * much that varied. Those are mostly small words, which tell one kind of speech from another
 * whatever its topic. Immutable.
 *
 * <pre>
 * limit X | acoustic-scale X | characters | word SHARE DISPERSION WORD
 * </pre>
 *
 * @param limit the greatest {@link #distance} of speech that is like it
 * @param acousticScale that of the first pass, which unlike speech is decoded with
 * @param characters whether its words are single characters
 */
public record SpeechProfile(
    Map<String, Rate> rates, double limit, double acousticScale, boolean characters) {
  /** Recordings are judged together until they have this many words. */
  public static final int BATCH_WORDS = 3000;

  /** Fewer words tell nothing. */
  private static final int FEWEST_WORDS = 200;

  private static final int COMMON_WORDS = 100;
  private static final int FEWEST_COMMON_WORDS = 10;
  private static final int FEWEST_SIGHTINGS = 5;
  private static final double LEAST_DISPERSION = 0.05;

  /** No single word, such as a name that one recording is full of, decides. */
  private static final double MOST_DEVIANCE = 12;

  private static final int FOLDS = 5;
  private static final double LEAST_LIMIT = 1.75;
  private static final double MARGIN = 1.2;

  /**
   * A word's count in n words is negative binomial, with the mean m = n × share and the variance m
   * + dispersion × m².
   */
  public record Rate(double share, double dispersion) {}

  /** The words of some speech. Not thread-safe. */
  public static final class Sample {
    private final Map<String, Integer> counts = new HashMap<>();
    private int size;

    public void add(List<String> words) {
      words.forEach(word -> counts.merge(word, 1, Integer::sum));
      size += words.size();
    }

    public void add(Sample other) {
      other.counts.forEach((word, count) -> counts.merge(word, count, Integer::sum));
      size += other.size;
    }

    public int size() {
      return size;
    }

    private int count(String word) {
      return counts.getOrDefault(word, 0);
    }
  }

  /**
   * Finds the rates, and the limit by how far some of the speech lies from the rest. Empty if there
   * is too little of it.
   *
   * @param recordings the tokens of each, with those of a speaker together
   */
  public static Optional<SpeechProfile> of(
      List<List<String>> recordings, double acousticScale, boolean characters) {
    long tokens = recordings.stream().mapToLong(List::size).sum();
    Normalization normalization = Normalization.LOOSE.withCharacters(characters);
    Map<String, List<String>> normalized = new HashMap<>();
    List<Sample> batches = new ArrayList<>();
    long inBatch = 0;
    for (List<String> recording : recordings) {
      if (batches.isEmpty()
          || batches.get(batches.size() - 1).size >= BATCH_WORDS
          || FOLDS * inBatch >= tokens) {
        batches.add(new Sample());
        inBatch = 0;
      }
      for (String token : recording) {
        batches
            .get(batches.size() - 1)
            .add(normalized.computeIfAbsent(token, normalization::words));
      }
      inBatch += recording.size();
    }
    double furthest = 0;
    for (int fold = 0; fold < FOLDS; fold++) {
      List<Sample> others = new ArrayList<>(batches);
      List<Sample> held =
          others.subList(fold * batches.size() / FOLDS, (fold + 1) * batches.size() / FOLDS);
      List<Sample> judged = List.copyOf(held);
      held.clear();
      SpeechProfile rest = new SpeechProfile(ratesOf(others), 0, acousticScale, characters);
      furthest = Math.max(furthest, judged.stream().mapToDouble(rest::distance).max().orElse(0));
    }
    Map<String, Rate> rates = ratesOf(batches);
    return rates.size() < FEWEST_COMMON_WORDS
        ? Optional.empty()
        : Optional.of(
            new SpeechProfile(
                rates, Math.max(LEAST_LIMIT, MARGIN * furthest), acousticScale, characters));
  }

  /** What makes words of tokens, for a {@link Sample}. */
  public Normalization normalization() {
    return Normalization.LOOSE.withCharacters(characters);
  }

  public boolean isLike(Sample sample) {
    return sample.size < FEWEST_WORDS || distance(sample) <= limit;
  }

  /**
   * The mean deviance of the common words' counts, which is about 1 for speech of the same kind.
   */
  double distance(Sample sample) {
    double sum = 0;
    for (Map.Entry<String, Rate> word : rates.entrySet()) {
      double mean = Math.max(1, sample.size) * word.getValue().share;
      double shape = 1 / word.getValue().dispersion;
      int count = sample.count(word.getKey());
      double own = count == 0 ? 0 : count * Math.log(count / mean);
      sum +=
          Math.min(
              MOST_DEVIANCE,
              2 * (own - (count + shape) * Math.log((count + shape) / (mean + shape))));
    }
    return sum / Math.max(1, rates.size());
  }

  private static Map<String, Rate> ratesOf(List<Sample> batches) {
    Sample all = new Sample();
    batches.forEach(all::add);
    Map<String, Rate> rates = new LinkedHashMap<>();
    all.counts.keySet().stream()
        .filter(word -> all.count(word) >= FEWEST_SIGHTINGS)
        .sorted(
            Comparator.comparingInt(all::count).reversed().thenComparing(Comparator.naturalOrder()))
        .limit(COMMON_WORDS)
        .forEach(word -> rates.put(word, rateOf(word, all, batches)));
    return rates;
  }

  private static Rate rateOf(String word, Sample all, List<Sample> batches) {
    double share = (double) all.count(word) / all.size;
    double surplus = 0;
    double squares = 0;
    for (Sample batch : batches) {
      double mean = share * batch.size;
      surplus += Math.pow(batch.count(word) - mean, 2) - mean;
      squares += mean * mean;
    }
    // The share itself is less sure for a rare word, and the dispersion for few batches.
    return new Rate(
        share,
        Math.max(0, surplus / squares)
            + LEAST_DISPERSION
            + 1.0 / all.count(word)
            + 0.25 / batches.size());
  }

  public void write(ByteOutput output) {
    output.println("# The commonest words of the training speech, by which other speech is known.");
    output.print("limit ").print((float) limit).println("");
    output.println("acoustic-scale " + Decimals.exact(acousticScale));
    output.print(characters ? "characters\n" : "");
    rates.forEach(
        (word, rate) ->
            output
                .print("word ")
                .print((float) rate.share)
                .print(' ')
                .print((float) rate.dispersion)
                .println(" " + word));
  }

  public static SpeechProfile read(ByteInput input) {
    Map<String, Rate> rates = new LinkedHashMap<>();
    double limit = LEAST_LIMIT;
    double acousticScale = CostScales.DEFAULT_ACOUSTIC_SCALE;
    boolean characters = false;
    for (LineReader line = new LineReader(input); line.nextNonBlank(); ) {
      switch (line.field(0).startsWith("#") ? "#" : line.field(0) + " " + (line.fieldCount() - 1)) {
        case "#" -> {}
        case "limit 1" -> limit = positive(line, 1);
        case "acoustic-scale 1" -> acousticScale = line.number(1, "a number");
        case "characters 0" -> characters = true;
        case "word 3" -> rates.put(line.field(3), new Rate(positive(line, 1), positive(line, 2)));
        default ->
            throw line.error(
                "expected limit X, acoustic-scale X, characters or word SHARE DISPERSION WORD,"
                    + " found "
                    + Failures.quote(line.line()));
      }
    }
    return new SpeechProfile(rates, limit, acousticScale, characters);
  }

  private static double positive(LineReader line, int field) {
    double value = line.number(field, "a number above 0");
    if (!(value > 0 && Double.isFinite(value))) {
      throw line.expected("a number above 0", field);
    }
    return value;
  }
}
