package io.relattice.internal.rules;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Rules with their weights, ready to be composed with lattices. Immutable.
 *
 * @param weights of each {@link PathFeature}, and then of each rule
 * @param alpha0 divides the weights, to give costs
 * @param beam in nats: a counted rule applies where its cost and the excess of its source's best
 *     path stay within it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Rewrites(
    RuleSet rules, double[] weights, double alpha0, ScoreScale scale, double beam) {
  public static final double DEFAULT_BEAM = 3;

  /** Finds the side paths of a lattice. Their words are added to its vocabulary. */
  public Rewritten apply(Lattice lattice, CostScales scales) {
    return new Rewritten(this, lattice, scales);
  }

  /** For each side path that a lattice of graph costs would get, the beam that it needs. */
  public DoubleStream costsWithinBeam(Lattice lattice) {
    PathOdds odds = new PathOdds(lattice, new CostScales(0, 0), scale);
    return Matches.of(lattice, odds, rules, beam).stream()
        .mapToDouble(match -> match.excess() + rules.cost(match.rule()));
  }

  /** Whether training set the weights, so that costs times α₀ are those of a distribution. */
  public boolean isLearned() {
    return Arrays.stream(weights, 0, PathFeature.COUNT).anyMatch(weight -> weight != 0);
  }

  public double ruleWeight(int rule) {
    return weights[PathFeature.COUNT + rule];
  }

  /** The same rules, each of which costs so many nats more. */
  public Rewrites dearerBy(double nats) {
    double[] dearer = weights.clone();
    Arrays.setAll(dearer, i -> weights[i] + (i < PathFeature.COUNT ? 0 : nats));
    return new Rewrites(rules, dearer, alpha0, scale, beam);
  }

  /** The rules' indexes: written ones first, then by the errors that they mended in training. */
  public int[] byStrength() {
    double[] strengths =
        rules.rules().stream()
            .mapToDouble(
                rule -> rule.isCounted() ? rule.count() * rule.probability() : Double.MAX_VALUE)
            .toArray();
    int[] order = IntStream.range(0, strengths.length).toArray();
    IntArrays.stableSort(
        order, (first, second) -> Double.compare(strengths[second], strengths[first]));
    return order;
  }

  /** A copy with only the words that it needs, and its numbers rounded as its files hold them. */
  public Rewrites compact() {
    Vocabulary words = ModelWords.create();
    WordMapping tokens = new WordMapping(rules.words(), words::add);
    List<Rule> copies =
        rules.rules().stream()
            .map(
                rule ->
                    new Rule(
                        tokens.map(rule.source()),
                        tokens.map(rule.target()),
                        rule.count(),
                        rule.sourceCount()))
            .toList();
    return new Rewrites(
        new RuleSet(words, copies),
        Arrays.stream(weights).map(weight -> (float) weight).toArray(),
        (float) alpha0,
        new ScoreScale((float) scale.costPerNat(), scale.bestCosts()),
        (float) beam);
  }

  /**
   * Writes the {@linkplain ModelWords#write words}; α₀, the cost per nat, the beam, the number of
   * best costs and those, and the weight of each {@link PathFeature}; the number of rules; and for
   * each its source and target as a length and tokens, its two counts and its weight. Numbers are
   * int32 and float32.
   */
  public void write(ByteOutput output) {
    ModelWords.write(rules.words(), output);
    output
        .writeFloat((float) alpha0)
        .writeFloat((float) scale.costPerNat())
        .writeFloat((float) beam);
    output.writeInt(scale.bestCosts().size());
    scale.bestCosts().forEach(output::writeFloat);
    for (int feature = 0; feature < PathFeature.COUNT; feature++) {
      output.writeFloat((float) weights[feature]);
    }
    output.writeInt(rules.rules().size());
    for (int index = 0; index < rules.rules().size(); index++) {
      Rule rule = rules.rules().get(index);
      output.writeInt(rule.source().length).writeInts(rule.source());
      output.writeInt(rule.target().length).writeInts(rule.target());
      output.writeFloat(rule.count()).writeFloat(rule.sourceCount());
      output.writeFloat((float) ruleWeight(index));
    }
  }

  public static Rewrites read(ByteInput input) {
    Vocabulary words = ModelWords.read(input);
    double alpha0 = input.readFloat();
    double costPerNat = input.readFloat();
    double beam = input.readFloat();
    List<Float> bestCosts = new ArrayList<>();
    for (int left = input.readCount("costs", Integer.MAX_VALUE); left > 0; left--) {
      bestCosts.add(input.readFloat());
    }
    DoubleArrayList weights = new DoubleArrayList();
    for (int feature = 0; feature < PathFeature.COUNT; feature++) {
      weights.add(input.readFloat());
    }
    List<Rule> rules = new ArrayList<>();
    for (int left = input.readCount("rules", Integer.MAX_VALUE); left > 0; left--) {
      rules.add(
          new Rule(
              readTokens(input, words),
              readTokens(input, words),
              input.readFloat(),
              input.readFloat()));
      weights.add(input.readFloat());
    }
    return new Rewrites(
        new RuleSet(words, rules),
        weights.toDoubleArray(),
        alpha0,
        new ScoreScale(costPerNat, bestCosts),
        beam);
  }

  private static int[] readTokens(ByteInput input, Vocabulary words) {
    int[] tokens = input.readInts(input.readCount("words of a rule", Limits.NGRAM_ORDER + 2));
    for (int token : tokens) {
      if (token <= Vocabulary.EPSILON || token >= words.size()) {
        throw input.error("the file is corrupt: a rule has a word that it does not list");
      }
    }
    return tokens;
  }
}
