package io.relattice.internal.trf;

import io.relattice.internal.capability.Exportable;
import io.relattice.internal.classes.WordClasses;
import io.relattice.internal.features.FeatureTypes;
import io.relattice.internal.features.Template;
import io.relattice.internal.field.ForwardPass;
import io.relattice.internal.field.Normalizers;
import io.relattice.internal.field.SamplerKind;
import io.relattice.internal.field.SmallFields;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.trf.TrfSettings.Approximation;
import io.relattice.internal.trf.TrfSettings.Method;
import io.relattice.internal.trf.TrfSettings.Rates;
import io.relattice.internal.trf.TrfSettings.Rescaling;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A training run on a four-word language in which a word tends to follow from the two before. */
final class SmallTraining {
  final int[][] sentences = sentences(1500, 1);
  int[][] dev = new int[0][];
  String features = "w";
  Method method = Method.SA;
  int epochs;
  int maxLength = 100;
  int iterations = 600;
  SamplerKind sampler = SamplerKind.CLASS;
  Rescaling rescaling = Rescaling.VARIANCE;
  boolean miniBatches;
  boolean steadied = true;
  int threads = 1;
  Checkpoint checkpoint = Checkpoint.NONE;
  Log log = Log.SILENT;

  static int[][] sentences(int count, long seed) {
    Random random = new Random(seed);
    int[][] sentences = new int[count][];
    for (int i = 0; i < count; i++) {
      int[] words = new int[1 + random.nextInt(3) + random.nextInt(4)];
      for (int at = 0; at < words.length; at++) {
        int likely = at < 2 ? at : words[at - 1] + 2 * words[at - 2];
        words[at] =
            ModelWords.FIRST_WORD
                + (random.nextBoolean() ? likely : random.nextInt(SmallFields.WORDS))
                    % SmallFields.WORDS;
      }
      sentences[i] = words;
    }
    return sentences;
  }

  static byte[] bytes(TrfModel model) {
    ByteOutput output = new ByteOutput();
    model.export(Exportable.BINARY, output);
    return output.toByteArray();
  }

  TrfModel train() {
    Vocabulary words = ModelWords.create();
    List.of("a", "b", "c", "d").forEach(words::add);
    List<Template> templates = FeatureTypes.parse(features, 3);
    Approximation approximation =
        new Approximation(
            iterations,
            50,
            10,
            sampler,
            new Rates(30, 200, 0.8, 0.6),
            rescaling,
            miniBatches,
            steadied,
            1e-4);
    Normalizers.Method normalizer =
        ForwardPass.appliesTo(templates) ? Normalizers.Method.EXACT : Normalizers.Method.SMC;
    TrfSettings settings =
        new TrfSettings(
            templates,
            List.of(0),
            maxLength,
            method,
            epochs,
            Recipe.l2(epochs, sentences.length),
            approximation,
            normalizer,
            1000,
            1);
    TrfText text =
        TrfText.of(words, WordClasses.of(new int[] {0, 0, 0, 0, 0, 1, 1}), sentences, dev, log);
    return TrfTrainer.train(settings, text, checkpoint, threads, log);
  }

  /** Of the training text. */
  double cost(TrfModel model) {
    return Arrays.stream(model.costs(sentences)).sum();
  }
}
