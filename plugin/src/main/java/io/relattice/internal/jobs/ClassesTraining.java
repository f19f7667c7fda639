package io.relattice.internal.jobs;

import io.relattice.error.UsageException;
import io.relattice.internal.classes.ClassFile;
import io.relattice.internal.classes.ExchangeClustering;
import io.relattice.internal.classes.WordBigrams;
import io.relattice.internal.classes.WordClasses;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.TextOptions;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.words.ModelWords;
import io.relattice.io.Options;
import io.relattice.lattice.Vocabulary;
import java.util.List;

/** Clusters the words of a text. */
public final class ClassesTraining extends TrainingJob {
  private static final Setting<Integer> CLASSES =
      Setting.count("classes", "N", "Classes to make (default: 200).").orElse(200).inShortHelp();
  private static final Setting<Integer> PASSES =
      Setting.count(
              "passes",
              "N",
              "Most passes over the vocabulary (default: "
                  + ExchangeClustering.DEFAULT_PASSES
                  + ").")
          .orElse(ExchangeClustering.DEFAULT_PASSES);

  public static final List<Section> SETTINGS =
      List.of(TextOptions.SECTION, Section.of("Clustering", CLASSES, PASSES), WRITING);

  public ClassesTraining(Options options) {
    super(options, SETTINGS);
  }

  @Override
  String train(ByteOutput output) {
    if (run.get(CLASSES) > ExchangeClustering.MOST_CLASSES) {
      throw new UsageException("--classes is at most " + ExchangeClustering.MOST_CLASSES);
    }
    Vocabulary words = ModelWords.create();
    WordBigrams bigrams = new WordBigrams(TextOptions.read(run, words), words.size());
    WordClasses classes =
        ExchangeClustering.cluster(bigrams, run.get(CLASSES), run.get(PASSES), run.log());
    ClassFile.write(classes, words, output);
    return Decimals.counted(words.size() - ModelWords.FIRST_WORD, "word")
        + " in "
        + classes.count()
        + (classes.count() == 1 ? " class" : " classes");
  }
}
