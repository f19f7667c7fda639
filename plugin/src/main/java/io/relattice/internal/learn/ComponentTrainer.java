package io.relattice.internal.learn;

import io.relattice.internal.capability.Exportable;
import io.relattice.internal.classes.ExchangeClustering;
import io.relattice.internal.classes.WordClasses;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.crf.Loss;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.features.FeatureTypes;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.estimate.NgramCounts;
import io.relattice.internal.lm.estimate.NgramEstimator;
import io.relattice.internal.lm.estimate.Smoothing;
import io.relattice.internal.lm.estimate.TrainingText;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.recipe.CrfRecipe;
import io.relattice.internal.recipe.CrfSettings;
import io.relattice.internal.recipe.PerceptronSettings;
import io.relattice.internal.references.References;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.training.Corrections;
import io.relattice.internal.training.TrainingReader;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.internal.trf.TrfModel;
import io.relattice.internal.trf.TrfSettings;
import io.relattice.internal.trf.TrfText;
import io.relattice.internal.trf.TrfTrainer;
import io.relattice.internal.vmm.VariableMixtureModel;
import io.relattice.internal.vmm.VmmSettings;
import io.relattice.internal.vmm.VmmTrainer;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Sentences;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Trains the components. None chooses a setting on data of its own, since the folds judge them all.
 * A model that an earlier run finished is used as it is.
 */
final class ComponentTrainer {
  private static final int NGRAM_ORDER = 4;
  private static final int TRF_PARTICLES = 1000;

  // A margin sets the scale of the costs, and one weight must fit the models of all rounds.
  private static final double MARGIN = 1;

  /**
   * A lattice has many more rivals for the right path, and held-out data prefers a wider margin
   * there.
   */
  private static final double LATTICE_MARGIN = 2;

  private final PassDescription given;
  private final PassDescription.Loader files;
  private final References references;
  private final Plan plan;
  private final List<Example> training;
  private final TrainingTexts texts;
  private final Workspace workspace;
  private final LearningSettings settings;
  private final Log log;

  ComponentTrainer(
      PassDescription given,
      PassDescription.Loader files,
      References references,
      Plan plan,
      List<Example> training,
      TrainingTexts texts,
      Workspace workspace,
      LearningSettings settings,
      Log log) {
    this.given = given;
    this.files = files;
    this.references = references;
    this.plan = plan;
    this.training = training;
    this.texts = texts;
    this.workspace = workspace;
    this.settings = settings;
    this.log = log;
  }

  /**
   * The file of a component that has not seen some segments.
   *
   * @param variant names that choice of segments, as in "round 1"
   * @param acousticScale what corrections are trained at
   */
  Path train(
      Component component, String variant, Set<Example> unseen, OptionalDouble acousticScale) {
    Path file =
        workspace.model(
            component.name().toLowerCase(Locale.ROOT) + "-" + variant.replace(' ', '-') + ".rlm");
    if (Files.exists(file)) {
      return file;
    }
    Log own = detailsOf(component + ", " + variant, log);
    Consumer<ByteOutput> model =
        switch (component) {
          case CORRECTIONS, REWRITES -> binary(corrections(component, unseen, acousticScale, own));
          case NGRAM, TRANSCRIPT_NGRAM -> binary(ngrams(text(component, unseen), own));
          case VMM -> vmm(text(component, unseen), own)::write;
          case TRF -> binary(trf(text(component, unseen), own));
        };
    OutputFile.write(file, model);
    return file;
  }

  /** The file of the same corrections, whose rules cost so many nats more. */
  Path withDearerRules(Path file, double nats) {
    if (nats == 0) {
      return file;
    }
    Path dearer = workspace.scratch(nats + "-" + file.getFileName());
    if (files.load(new ModelArgument(file, 1)).model() instanceof CorrectionModel model) {
      OutputFile.write(dearer, binary(model.withDearerRules(nats)));
    }
    return dearer;
  }

  /** Writes an n-gram model of some texts alone, and returns its file. */
  static Path ngramsOf(List<Sentences> texts, Path file, Log log) {
    Sentences all =
        new Sentences() {
          @Override
          public String name() {
            return texts.get(0).name();
          }

          @Override
          public void forEach(ToIntFunction<String> wordIds, Consumer<int[]> action) {
            texts.forEach(text -> text.forEach(wordIds, action));
          }
        };
    OutputFile.write(file, binary(ngrams(all, detailsOf(Component.NGRAM.toString(), log))));
    return file;
  }

  private static Consumer<ByteOutput> binary(Exportable model) {
    return output -> model.export(Exportable.BINARY, output);
  }

  private Sentences text(Component component, Set<Example> unseen) {
    return texts.without(unseen, component.readsText() ? plan.share(component) : 0);
  }

  private CorrectionModel corrections(
      Component component, Set<Example> unseen, OptionalDouble acousticScale, Log own) {
    List<Example> seen = training.stream().filter(sample -> !unseen.contains(sample)).toList();
    List<Transcribed> taken =
        IntStream.range(0, seen.size())
            .filter(i -> TrainingTexts.isTaken(i, plan.share(component)))
            .mapToObj(i -> seen.get(i).transcribed())
            .toList();
    Vocabulary words = training.get(0).utterance().lattice().vocabulary();
    SecondPass firstPass =
        new SecondPass(given.with(acousticScale, 0, List.of(), given.columns()).load(files), words);
    TrainingReader reader =
        new TrainingReader(
            new TrainingReader.Settings(
                firstPass,
                Optional.empty(),
                OptionalInt.empty(),
                true,
                component == Component.REWRITES,
                false));
    CrfSettings crf =
        new CrfSettings(
            new PerceptronSettings(
                PerceptronSettings.DEFAULT_ORDER, OptionalDouble.empty(), OptionalInt.empty()),
            List.of(),
            Loss.Kind.LIKELIHOOD,
            List.of(
                component == Component.CORRECTIONS && Split.areLattices(training)
                    ? LATTICE_MARGIN
                    : MARGIN),
            Optional.empty(),
            CrfSettings.DEFAULT_ITERATIONS);
    try (BlockCache cache =
        new BlockCache(BlockCache.defaultHeapBytes(), workspace.scratch(""), own)) {
      return Corrections.train(
              CrfRecipe.of(crf, Optional.empty(), Checkpoint.NONE, settings.threads(), own),
              reader.readAll(taken, references.counter(), cache, settings.threads(), own),
              references.writtenForms(),
              settings.threads())
          .model();
    }
  }

  private static BackoffModel ngrams(Sentences sentences, Log own) {
    TrainingText text = new TrainingText(NGRAM_ORDER, 0);
    try (NgramCounts counts = text.count(sentences, own)) {
      return NgramEstimator.estimate(counts, text.words(), Smoothing.KNESER_NEY, new int[0], own);
    }
  }

  private VariableMixtureModel vmm(Sentences sentences, Log own) {
    Vocabulary words = ModelWords.create();
    return VmmTrainer.train(
        sentences.read(words::add),
        words,
        VmmSettings.DEFAULT,
        settings.seed(),
        settings.threads(),
        own);
  }

  /**
   * Its quality comes from its next-word start, which stochastic approximation does not improve.
   */
  private TrfModel trf(Sentences sentences, Log own) {
    Vocabulary words = ModelWords.create();
    int[][] text = sentences.read(words::add);
    WordClasses classes =
        ExchangeClustering.cluster(text, words.size(), TrfSettings.DEFAULT_CLASSES, own);
    return TrfTrainer.train(
        TrfSettings.usual(
                FeatureTypes.parse(TrfSettings.DEFAULT_FEATURES, TrfSettings.DEFAULT_ORDER),
                text.length,
                settings.seed())
            .sampling(OptionalInt.of(0), OptionalInt.empty())
            .withEffort(TRF_PARTICLES),
        TrfText.of(words, classes, text, new int[0][], own),
        Checkpoint.NONE,
        settings.threads(),
        own);
  }

  /** Held-out data judges each component, so what its trainer says of it is only detail. */
  private static Log detailsOf(String name, Log log) {
    return new Log() {
      @Override
      public void warn(String message) {
        detail(message);
      }

      @Override
      public void note(String message) {
        detail(message);
      }

      @Override
      public void detail(String message) {
        log.detail(name + ": " + message);
      }

      @Override
      public void progress(String stage, double share) {
        log.progress(name + ": " + stage, share);
      }
    };
  }
}
