package io.relattice.internal.jobs;

import io.relattice.error.RelatticeException;
import io.relattice.error.UsageException;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.classes.ExchangeClustering;
import io.relattice.internal.classes.WordClasses;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.MixtureModel;
import io.relattice.internal.lm.NgramModel;
import io.relattice.internal.lm.estimate.NgramEstimator;
import io.relattice.internal.log.Tally;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.models.ModelLoader;
import io.relattice.internal.options.LoadingOptions;
import io.relattice.internal.options.TextOptions;
import io.relattice.internal.options.WsmeOptions;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.trf.TrfSettings;
import io.relattice.internal.trf.TrfText;
import io.relattice.internal.trf.TrfTrainer;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Sentences;
import io.relattice.internal.words.WordMapping;
import io.relattice.internal.wsme.FeatureKinds;
import io.relattice.internal.wsme.UniformPriorModel;
import io.relattice.internal.wsme.WholeSentenceModel;
import io.relattice.internal.wsme.WsmeSettings;
import io.relattice.internal.wsme.WsmeTrainer;
import io.relattice.io.Options;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Trains a whole-sentence maximum entropy model. */
public final class WsmeTraining extends TrainingJob {
  private static final Setting<Path> PRIOR =
      Setting.path(
          "prior",
          "LM",
          "A back-off n-gram model (default: a Kneser-Ney model of the text); or uniform, which"
              + " trains as a TRF does and has its defaults.");
  private static final Setting<Integer> CLASSES =
      Setting.count("classes", "N", "Word classes to make, if features use them (default: 200).")
          .orElse(200)
          .inShortHelp();

  public static final List<Section> SETTINGS =
      List.of(
          TextOptions.SECTION.and(Run.WORDS),
          WsmeOptions.FEATURE_SET.and(PRIOR, CLASSES),
          WRITING,
          WsmeOptions.OVER_NGRAMS);

  public WsmeTraining(Options options) {
    super(options, SETTINGS);
  }

  private static final Path UNIFORM = Path.of("uniform");

  @Override
  String train(ByteOutput output) {
    if (run.get(CLASSES) > ExchangeClustering.MOST_CLASSES) {
      throw new UsageException("--classes is at most " + ExchangeClustering.MOST_CLASSES);
    }
    return run.find(PRIOR).equals(Optional.of(UNIFORM))
        ? trainUniform(output)
        : trainOverNgrams(output);
  }

  private String trainOverNgrams(ByteOutput output) {
    FeatureKinds kinds = WsmeOptions.features(run, FeatureKinds.DEFAULT, WsmeOptions.DEFAULT_ORDER);
    Vocabulary textWords = ModelWords.create();
    int[][] spelled = TextOptions.read(run, textWords);
    WsmeSettings settings = WsmeOptions.settings(run, kinds, spelled.length);
    BackoffModel prior =
        !run.has(PRIOR) ? estimatePrior(spelled, textWords) : loadPrior(run.get(PRIOR));
    int[][] sentences = inWordsOf(prior, spelled, textWords);
    Optional<int[][]> dev = TextOptions.readDev(run, prior.words());
    WordClasses classes =
        kinds.usesClasses()
            ? cluster(sentences, prior.words())
            : WordClasses.of(new int[prior.words().size()]);
    WholeSentenceModel model =
        new WsmeTrainer(prior, settings, run.seed(), run.threads(), run.log())
            .train(sentences, dev, classes);
    model.export(Exportable.BINARY, output);
    note("tokens", Sentences.tokenCount(sentences));
    return model.summary() + dev.map(held -> measure(model, held)).orElse("");
  }

  private String trainUniform(ByteOutput output) {
    FeatureKinds kinds =
        WsmeOptions.features(run, TrfSettings.DEFAULT_FEATURES, TrfSettings.DEFAULT_ORDER);

    Optional<String> unfit =
        kinds.triggers() || kinds.lengths()
            ? Optional.of("a trigger or length feature")
            : WsmeOptions.OVER_NGRAMS.settings().stream()
                .filter(run::has)
                .map(Setting::flag)
                .findFirst();
    if (unfit.isPresent()) {
      throw new UsageException(
          unfit.get()
              + " needs an n-gram prior: a uniform one proposes nothing that a chain would accept,"
              + " so that model is trained and sampled as a TRF is");
    }

    Vocabulary textWords = ModelWords.create();
    int[][] sentences = TextOptions.readWithWords(run, textWords);
    TrfText training =
        TrfText.of(
            textWords,
            kinds.usesClasses() ? cluster(sentences, textWords) : TrfText.blocks(textWords),
            sentences,
            TextOptions.readDev(run, textWords).orElse(new int[0][]),
            run.log());
    TrfSettings settings =
        TrfSettings.usual(kinds.templates(), sentences.length, run.seed())
            .sampling(run.findInt(WsmeOptions.ITERATIONS), run.findInt(WsmeOptions.SAMPLES));
    UniformPriorModel model =
        new UniformPriorModel(
            TrfTrainer.train(settings, training, Checkpoint.NONE, run.threads(), run.log()));
    model.export(Exportable.BINARY, output);
    note("tokens", Sentences.tokenCount(sentences));
    return model.summary() + (training.dev().length == 0 ? "" : measure(model, training.dev()));
  }

  private WordClasses cluster(int[][] sentences, Vocabulary vocabulary) {
    int[][] known =
        Arrays.stream(sentences)
            .map(sentence -> Arrays.stream(sentence).filter(wordId -> wordId >= 0).toArray())
            .toArray(int[][]::new);
    return ExchangeClustering.cluster(known, vocabulary.size(), run.get(CLASSES), run.log());
  }

  private BackoffModel estimatePrior(int[][] sentences, Vocabulary textWords) {
    if (ModelWords.unknownWordId(textWords) == Vocabulary.ABSENT) {
      textWords.add("<unk>");
    }
    return NgramEstimator.kneserNey(sentences, textWords, WsmeOptions.order(run), run.log());
  }

  private BackoffModel loadPrior(Path file) {
    ModelLoader.Loaded loaded = LoadingOptions.load(run, file);
    if (!(loaded.model() instanceof NgramModel prior) || prior instanceof MixtureModel) {
      throw new RelatticeException(
          file
              + ": a model of kind "
              + loaded.kind()
              + " cannot be a prior; expected a back-off n-gram model. A mixture becomes one with"
              + " compile --to arpa");
    }
    return prior.toBackoffModel(run.log());
  }

  private int[][] inWordsOf(BackoffModel prior, int[][] spelled, Vocabulary textWords) {
    WordMapping priorIds = new WordMapping(textWords, prior::wordId);
    Tally lacking = new Tally();
    IntStream.range(ModelWords.FIRST_WORD, textWords.size())
        .filter(wordId -> priorIds.applyAsInt(wordId) < 0)
        .forEach(wordId -> lacking.add(textWords.word(wordId)));
    lacking.warn(run.log(), "distinct word", "of the text unknown to the prior");
    return Arrays.stream(spelled).map(priorIds::map).toArray(int[][]::new);
  }
}
