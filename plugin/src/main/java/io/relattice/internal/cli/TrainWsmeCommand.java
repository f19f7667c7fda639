package io.relattice.internal.cli;

import io.relattice.error.RelatticeException;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.classes.ExchangeClustering;
import io.relattice.internal.classes.WordClasses;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.Tally;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.estimate.NgramEstimator;
import io.relattice.internal.models.ModelLoader;
import io.relattice.internal.text.ModelWords;
import io.relattice.internal.text.WordMapping;
import io.relattice.internal.wsme.WholeSentenceModel;
import io.relattice.internal.wsme.WsmeSettings;
import io.relattice.internal.wsme.WsmeTrainer;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "wsme",
    description =
        "Add long-distance features to an n-gram model: a whole-sentence maximum entropy model. It"
            + " is applied to n-best paths.",
    footer = {
      "  relattice train wsme --text train.txt --dev-text dev.txt -o wsme.rlm",
      "  relattice train wsme --text train.txt --prior lm.arpa.gz --sampler perfect -o wsme.rlm"
    })
final class TrainWsmeCommand extends TrainCommand {
  @Mixin private TextOptions text = new TextOptions();

  @Option(
      names = "--prior",
      paramLabel = "LM",
      description =
          "A back-off n-gram model, or uniform (default: a Kneser-Ney model of the text).")
  private @Nullable Path priorFile;

  @Mixin private WsmeOptions options = new WsmeOptions();

  @Option(
      names = "--classes",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "Word classes to make, if features use them (default: 200).")
  private int classCount = 200;

  @Mixin private WordsOption words = new WordsOption();

  @Override
  String train(ByteOutput output) {
    options.check();
    Vocabulary textWords = ModelWords.create();
    int[][] spelled = text.read(this, textWords);
    WsmeSettings settings = options.settings(spelled.length);
    BackoffModel prior =
        priorFile == null ? estimatePrior(spelled, textWords) : loadPrior(priorFile);
    int[][] sentences = inWordsOf(prior, spelled, textWords);
    Optional<int[][]> dev = text.readDev(this, prior.words());
    int wordLimit = prior.words().size();
    WordClasses classes =
        settings.features().usesClasses()
            ? ExchangeClustering.cluster(sentences, wordLimit, classCount, console())
            : WordClasses.of(new int[wordLimit]);
    WholeSentenceModel model =
        new WsmeTrainer(prior, settings, seed, threads(), console()).train(sentences, dev, classes);
    model.export(Exportable.BINARY, output);
    return model.summary() + dev.map(held -> TextOptions.devSummary(model, held)).orElse("");
  }

  private BackoffModel estimatePrior(int[][] sentences, Vocabulary textWords) {
    if (ModelWords.unknownWordId(textWords) == Vocabulary.ABSENT) {
      textWords.add("<unk>");
    }
    return NgramEstimator.kneserNey(sentences, textWords, options.order, console());
  }

  private BackoffModel loadPrior(Path file) {
    ModelLoader.Loaded loaded = new LoadingOptions().load(this, file, words.vocabulary(this));
    if (!(loaded.model() instanceof BackoffModel prior)) {
      throw new RelatticeException(
          file
              + ": a model of kind "
              + loaded.kind()
              + " cannot be a prior; expected a back-off n-gram model. A mixture becomes one with"
              + " compile --to arpa");
    }
    return prior;
  }

  private int[][] inWordsOf(BackoffModel prior, int[][] spelled, Vocabulary textWords) {
    WordMapping priorIds = new WordMapping(textWords, prior::wordId);
    Tally lacking = new Tally();
    IntStream.range(ModelWords.FIRST_WORD, textWords.size())
        .filter(wordId -> priorIds.applyAsInt(wordId) < 0)
        .forEach(wordId -> lacking.add(textWords.word(wordId)));
    lacking.warn(console(), "distinct word", "of the text unknown to the prior");
    return Arrays.stream(spelled).map(priorIds::map).toArray(int[][]::new);
  }
}
