package io.relattice.internal.cli;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.LatticeInput;
import io.relattice.internal.archive.Utterance;
import io.relattice.internal.examples.BlockCache;
import io.relattice.internal.examples.HeldOutSet;
import io.relattice.internal.examples.Preparation;
import io.relattice.internal.examples.Tokens;
import io.relattice.internal.recipe.LocalCorpus;
import io.relattice.internal.recipe.TrainingData;
import io.relattice.internal.rescore.Rescoring;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.Settings;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.CostScales;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.wer.ErrorCounts;
import io.relattice.internal.wer.References;
import io.relattice.model.SentenceModel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The transcribed lattices that a model is trained and judged on, and the models that it is trained
 * on top of.
 */
final class TrainingInput {
  /**
   * Everything that was read.
   *
   * @param acousticScale empty if the lattices' own headers imply different ones
   * @param fingerprint changes with anything in the data that training depends on
   */
  record Loaded(
      TrainingData data,
      Tokens tokens,
      OptionalDouble acousticScale,
      long fingerprint,
      String summary) {}

  @Option(
      names = "--lattices",
      paramLabel = "IN",
      arity = "1..*",
      required = true,
      description = LatticeOptions.IN)
  private List<String> inputs = new ArrayList<>();

  @Mixin private ReferenceOptions refs = new ReferenceOptions();

  @Option(
      names = "--dev-lattices",
      paramLabel = "IN",
      arity = "1..*",
      description =
          "Held-out lattices to choose settings on (default: a tenth of --lattices, which the final"
              + " model is then trained on too).")
  private List<String> devInputs = new ArrayList<>();

  @Option(names = "--dev-refs", paramLabel = "TEXT", description = "Their references.")
  private @Nullable String devRefs;

  @Mixin private LatticeOptions lattices = new LatticeOptions();
  @Mixin private ModelOptions models = new ModelOptions();
  @Mixin private FoldOptions folds = new FoldOptions();

  @Option(
      names = "--cache-dir",
      paramLabel = "DIR",
      description =
          "Where lattices go that do not fit in the heap (default: the temporary directory).")
  private Path cacheDirectory = Path.of(System.getProperty("java.io.tmpdir"));

  private final DoubleSummaryStatistics acousticScales = new DoubleSummaryStatistics();
  private ErrorCounts firstPassErrors = ErrorCounts.NONE;

  BlockCache openCache(BaseCommand command) {
    if (!Files.isDirectory(cacheDirectory)) {
      throw new RelatticeException(cacheDirectory + ": is no directory; give one with --cache-dir");
    }
    return new BlockCache(BlockCache.defaultHeapBytes(), cacheDirectory, command.console());
  }

  /** Loads a model to start from, in the way that the other models are loaded. */
  SentenceModel loadModel(BaseCommand command, Path file) {
    return models.loading().load(command, file, lattices.words(command)).model();
  }

  /**
   * Reads and prepares all lattices; {@code defaultScale} applies if neither the user nor a model
   * names an acoustic scale.
   */
  Loaded load(BaseCommand command, BlockCache cache, boolean forCrf, OptionalDouble defaultScale) {
    if (devInputs.isEmpty() != (devRefs == null)) {
      throw new UsageException("--dev-lattices and --dev-refs go together");
    }
    SecondPass pass = secondPass(command, defaultScale);
    References references = refs.read(command, pass.words());
    Optional<References> devReferences =
        Optional.ofNullable(devRefs).map(file -> refs.read(command, file, pass.words()));
    Tokens tokens = new Tokens(pass.words(), pass.settings().transparent());
    LocalCorpus corpus =
        new LocalCorpus(
            new Preparation(tokens, references, models.nbest(), forCrf),
            devReferences,
            command.seed,
            cache);
    String summary;
    try (LatticeInput training = lattices.open(command, inputs, false);
        LatticeInput heldOut = lattices.open(command, devInputs, false)) {
      summary = readTraining(command, training, references, pass, corpus);
      devReferences.ifPresent(dev -> readHeldOut(command, heldOut, dev, pass, corpus.heldOut()));
    }
    TrainingData data = corpus.finish(command.threads(), command.console());
    if (devReferences.isEmpty() && !folds.isGiven()) {
      corpus.checkGainOver(firstPassErrors, command.console());
    }
    OptionalDouble scale =
        acousticScales.getMin() == acousticScales.getMax()
            ? OptionalDouble.of(acousticScales.getMin())
            : OptionalDouble.empty();
    return new Loaded(data, tokens, scale, corpus.fingerprint(), summary);
  }

  private SecondPass secondPass(BaseCommand command, OptionalDouble defaultScale) {
    SecondPass pass = models.load(command, lattices.words(command));
    Settings settings = pass.settings();
    return settings.fixedAcousticScale().isPresent()
        ? pass
        : pass.with(settings.models(), defaultScale);
  }

  private String readTraining(
      BaseCommand command,
      LatticeInput input,
      References references,
      SecondPass pass,
      LocalCorpus corpus) {
    Function<Utterance, SecondPass> passes = folds.passes(command, pass, references);
    Function<Rescoring, Runnable> work =
        rescoring -> {
          Utterance utterance = rescoring.utterance();
          CostScales scales = rescoring.outputScales();
          ErrorCounts errors =
              references.errors(
                  references.of(utterance.id()),
                  BestPath.of(utterance.lattice(), pass.scales(utterance))
                      .map(LatticePath::wordIds)
                      .orElse(new int[0]));
          Runnable add = corpus.prepare(utterance.withLattice(rescoring.lattice()), scales);
          return () -> {
            add.run();
            acousticScales.accept(scales.acousticScale());
            firstPassErrors = firstPassErrors.plus(errors);
          };
        };
    String summary =
        LatticeRun.run(
            command,
            references.matching(input),
            pass,
            passes,
            lattices.strict,
            work,
            Runnable::run);
    references.report(command.console());
    return summary;
  }

  private void readHeldOut(
      BaseCommand command,
      LatticeInput input,
      References references,
      SecondPass pass,
      HeldOutSet heldOut) {
    LatticeRun.run(
        command,
        references.matching(input),
        pass,
        lattices.strict,
        rescoring ->
            heldOut.prepare(
                rescoring.utterance().withLattice(rescoring.lattice()), rescoring.outputScales()),
        Runnable::run);
    references.report(command.console());
  }
}
