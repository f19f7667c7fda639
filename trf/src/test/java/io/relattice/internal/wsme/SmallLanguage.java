package io.relattice.internal.wsme;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.classes.WordClasses;
import io.relattice.internal.features.FeatureIndex;
import io.relattice.internal.features.FeatureTypes;
import io.relattice.internal.features.Tokens;
import io.relattice.internal.field.SmallFields;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.ArpaReader;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.log.Log;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The 128 sentences that list some of seven words in alphabetical order, and exact sums over them.
 */
final class SmallLanguage {
  static final String WORDS = "abcdefg";

  final BackoffModel model = arpa(bigrams());
  final NgramPrior prior = new NgramPrior(model);
  final int[][] sentences =
      IntStream.range(0, 1 << WORDS.length())
          .mapToObj(
              mask ->
                  IntStream.range(0, WORDS.length())
                      .filter(i -> (mask >> i & 1) != 0)
                      .map(i -> model.wordId(WORDS.substring(i, i + 1)))
                      .toArray())
          .toArray(int[][]::new);

  static BackoffModel arpa(String text) {
    return ArpaReader.read(ByteInput.of("small.arpa", text.getBytes(UTF_8)), 1, Log.SILENT);
  }

  /** Each later word is half as likely as the one before it. No history sums to 1. */
  private static String bigrams() {
    List<String> symbols =
        List.of(("<s> " + String.join(" ", WORDS.split("")) + " </s>").split(" "));
    StringBuilder text = new StringBuilder("\\data\\\nngram 1=9\nngram 2=36\n\n\\1-grams:\n");
    symbols.forEach(
        symbol ->
            text.append("-1 ").append(symbol).append(symbol.equals("</s>") ? "\n" : " -99\n"));
    text.append("\n\\2-grams:\n");
    for (int from = 0; from < symbols.size(); from++) {
      for (int to = from + 1; to < symbols.size(); to++) {
        text.append(-0.3 * (to - from) + " " + symbols.get(from) + " " + symbols.get(to) + "\n");
      }
    }
    return text + "\n\\end\\\n";
  }

  int word(char letter) {
    return model.wordId(String.valueOf(letter));
  }

  WordClasses noClasses() {
    return WordClasses.of(new int[model.words().size()]);
  }

  /** Every feature of the templates, and the triggers spelled as "ae". */
  SentenceFeatures features(String templates, int[] lengths, String... triggers) {
    FeatureIndex index =
        FeatureIndex.collect(
            templates.isEmpty() ? List.of() : FeatureTypes.parse(templates, 3),
            noClasses(),
            sentences,
            new int[] {1},
            1);
    return new SentenceFeatures(
        index,
        new Triggers(
            Arrays.stream(triggers)
                .mapToLong(pair -> Triggers.pair(word(pair.charAt(0)), word(pair.charAt(1))))
                .toArray()),
        lengths);
  }

  /** Three triggers and two lengths. */
  Target target(double ceiling) {
    return new Target(
        prior,
        features("", new int[] {2, 6}, "ae", "bg", "ag"),
        new double[] {1.5, -1, 0.8, 1.2, -0.7},
        ceiling);
  }

  double[] masses(Target target) {
    Target.Probe probe = target.newProbe();
    return Arrays.stream(sentences)
        .mapToDouble(sentence -> Math.exp(probe.potential(sentence) - prior.cost(sentence)))
        .toArray();
  }

  double logZ(Target target) {
    return Math.log(Arrays.stream(masses(target)).sum());
  }

  double[] probabilities(Target target) {
    double z = Math.exp(logZ(target));
    return Arrays.stream(masses(target)).map(mass -> mass / z).toArray();
  }

  /** A text that has each sentence as often as the target expects it, to the nearest whole. */
  int[][] typicalText(Target target, int size) {
    double[] probabilities = probabilities(target);
    return IntStream.range(0, sentences.length)
        .boxed()
        .flatMap(
            i ->
                Collections.nCopies((int) Math.round(size * probabilities[i]), sentences[i])
                    .stream())
        .toArray(int[][]::new);
  }

  /** Pearson's statistic as a standard normal deviate. */
  double misfit(Target target, List<int[]> samples) {
    double logZ = logZ(target);
    Target.Probe probe = target.newProbe();
    return SmallFields.misfit(
        samples,
        List.of(sentences),
        sentence -> Math.exp(probe.potential(sentence) - prior.cost(sentence) - logZ));
  }

  static List<int[]> draw(NgramPrior prior, int count) {
    Tokens tokens =
        FeatureIndex.collect(
                List.of(),
                WordClasses.of(new int[prior.model().words().size()]),
                new int[0][],
                new int[] {1},
                1)
            .newTokens();
    SplittableRandom random = new SplittableRandom(1);
    return Stream.generate(
            () -> {
              prior.draw(random, tokens);
              return tokens.toArray();
            })
        .limit(count)
        .toList();
  }
}
