package io.relattice.internal.vmm;

import io.relattice.internal.log.Log;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Random text with some structure, and models of it. */
final class Texts {
  private Texts() {}

  static Vocabulary words(int count) {
    Vocabulary words = ModelWords.create();
    IntStream.range(0, count).forEach(word -> words.add("w" + word));
    return words;
  }

  static int[][] random(int sentenceCount, int wordCount, long seed) {
    Random random = new Random(seed);
    int[][] text = new int[sentenceCount][];
    for (int i = 0; i < text.length; i++) {
      text[i] = new int[random.nextInt(14)];
      for (int at = 0, word = 0; at < text[i].length; at++) {
        word =
            random.nextBoolean()
                ? (word * 3 + random.nextInt(2)) % wordCount
                : random.nextInt(wordCount);
        text[i][at] = ModelWords.FIRST_WORD + word;
      }
    }
    return text;
  }

  static VmmSettings settings(
      FeatureSet features, int order, VmmSettings.Sharing strengths, int minCount) {
    return new VmmSettings(
        features,
        order,
        strengths,
        minCount,
        VmmSettings.PAPER_DISCOUNT,
        VmmSettings.PAPER_STEP_SIZE);
  }

  static VariableMixtureModel train(int[][] text, Vocabulary words, VmmSettings settings) {
    return VmmTrainer.train(text, words, settings, 1, 1, Log.SILENT);
  }

  static Features count(int[] text, Vocabulary words, VmmSettings settings) {
    return Features.count(
        text, new Lexicon(new int[words.size()], Map.of()), settings, 1, Log.SILENT);
  }
}
