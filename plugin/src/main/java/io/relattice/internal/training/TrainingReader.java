package io.relattice.internal.training;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.log.Log;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recipe.LocalCorpus;
import io.relattice.internal.recipe.Rewritable;
import io.relattice.internal.recipe.TrainingData;
import io.relattice.internal.recipe.TrainingSet;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.Reference;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.rescore.LatticeRun;
import io.relattice.internal.rescore.Rescoring;
import io.relattice.internal.rescore.RunSummary;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.rewrites.Hypotheses;
import io.relattice.internal.rewrites.RewritingPreparation;
import io.relattice.internal.rewrites.RuleCounts;
import io.relattice.internal.rewrites.RuleFeatures;
import io.relattice.internal.segments.Segmenter;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.internal.trainingdata.HeldOutSet;
import io.relattice.internal.trainingdata.NgramTokens;
import io.relattice.internal.trainingdata.Preparation;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The steps from transcribed segments to prepared lattices. {@link #readAll} takes them all on this
 * machine; a cluster may spread them over many, and call them from several threads.
 */
public final class TrainingReader {
  /**
   * How lattices are prepared.
   *
   * @param pass has the models that the corrections are trained on top of
   * @param foldPasses gives a training segment a variant whose models have not seen it, if any has
   * @param nbest trains on that many best word sequences in place of the lattice
   * @param strict whether an empty lattice ends the run
   */
  public record Settings(
      SecondPass pass,
      Optional<Function<Reference, SecondPass>> foldPasses,
      OptionalInt nbest,
      boolean forCrf,
      boolean rewrites,
      boolean strict) {}

  /** Segments, with what counts their errors and tells how far reading has come. */
  public record Segments(
      Source<Transcribed> source, ErrorCounter counter, DoubleSupplier shareRead) {}

  /**
   * Everything that was read.
   *
   * @param acousticScale empty if the lattices' own headers imply different ones
   * @param fingerprint changes with anything in the data that training depends on
   */
  public record Loaded(
      TrainingData data,
      Optional<Rewritable> originals,
      List<WeightedModel> baseModels,
      Normalization normalization,
      NgramTokens tokens,
      OptionalDouble acousticScale,
      long fingerprint,
      String summary) {
    /** The same with another fingerprint and summary. */
    public Loaded with(long otherFingerprint, String otherSummary) {
      return new Loaded(
          data,
          originals,
          baseModels,
          normalization,
          tokens,
          acousticScale,
          otherFingerprint,
          otherSummary);
    }
  }

  /** Some training lattices' errors before any model was applied, and their acoustic scales. */
  public record FirstPass(ErrorCounts errors, double leastScale, double mostScale)
      implements Serializable {
    public static final FirstPass NONE =
        new FirstPass(ErrorCounts.NONE, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    public FirstPass plus(FirstPass other) {
      return new FirstPass(
          errors.plus(other.errors),
          Math.min(leastScale, other.leastScale),
          Math.max(mostScale, other.mostScale));
    }

    /** Empty if they differ. */
    public OptionalDouble acousticScale() {
      return leastScale == mostScale ? OptionalDouble.of(leastScale) : OptionalDouble.empty();
    }
  }

  /** What reading some training lattices gave besides them. */
  public record Reading(FirstPass firstPass, String summary) {}

  private record Prepared(LocalCorpus.TrainingUtterance utterance, FirstPass firstPass) {}

  private final Settings settings;
  private final NgramTokens tokens;

  public TrainingReader(Settings settings) {
    this.settings = settings;
    tokens = new NgramTokens(settings.pass.words(), settings.pass.settings().transparent());
  }

  /** Cuts recordings as a decode with the same models would. */
  public Segmenter segmenter() {
    return settings.pass.segmenter();
  }

  /** Prepares all of some segments for training, and holds none out. */
  public Loaded readAll(
      List<Transcribed> samples, ErrorCounter counter, BlockCache cache, int threads, Log log) {
    LocalCorpus corpus = newCorpus(counter, Optional.empty(), group -> false, cache);
    Segments all = new Segments(Source.of(samples), counter, () -> Double.NaN);
    return finish(
        corpus, readTraining(all, corpus, threads, log), counter, Optional.empty(), threads, log);
  }

  /**
   * An empty corpus.
   *
   * @param heldOut for segments that are held out from the start; without any, those of the groups
   *     that {@code holds} are split off
   */
  public LocalCorpus newCorpus(
      ErrorCounter counter,
      Optional<ErrorCounter> heldOut,
      Predicate<String> holds,
      BlockCache cache) {
    return new LocalCorpus(preparation(counter), heldOut, holds, cache);
  }

  /** Applies the models to training segments, and adds them to a corpus. */
  public Reading readTraining(Segments input, LocalCorpus corpus, int threads, Log log) {
    FirstPass[] total = {FirstPass.NONE};
    String summary =
        run("reading lattices", input, threads, log)
            .over(
                input.source,
                Transcribed::segment,
                sample -> passFor(sample.reference()),
                (sample, rescoring) -> {
                  CostScales scales = rescoring.outputScales();
                  Utterance utterance = rescoring.utterance();
                  int[] best = BestWords.of(utterance.lattice(), settings.pass.scales(utterance));
                  return new Prepared(
                      corpus.prepared(
                          sample.withLattice(rescoring.lattice()), scales, unscored(rescoring)),
                      new FirstPass(
                          input.counter.errors(sample, best),
                          scales.acousticScale(),
                          scales.acousticScale()));
                },
                prepared -> {
                  corpus.add(prepared.utterance);
                  total[0] = total[0].plus(prepared.firstPass);
                });
    return new Reading(total[0], summary);
  }

  /** The same for segments that are held out from the start. */
  public void readHeldOut(Segments input, LocalCorpus corpus, int threads, Log log) {
    run("reading held-out lattices", input, threads, log)
        .overTranscribed(
            input.source,
            (sample, rescoring) ->
                corpus.preparedHeldOut(
                    sample.withLattice(rescoring.lattice()),
                    rescoring.outputScales(),
                    unscored(rescoring)),
            corpus::add);
  }

  /** The last step, for a corpus whose lattices are all on this machine. */
  public Loaded finish(
      LocalCorpus corpus,
      Reading reading,
      ErrorCounter counter,
      Optional<ErrorCounter> heldOut,
      int threads,
      Log log) {
    return finish(
        corpus,
        corpus.finish(threads, log),
        reading,
        counter,
        heldOut,
        (rules, withSplitOff) ->
            corpus.originals().rewritten(rewriting(rules, counter), withSplitOff, threads, log),
        threads,
        log);
  }

  /**
   * The last step, once a corpus has given its data.
   *
   * @param rewritten gives the training lattices under some rules, and those split off if asked to
   */
  public Loaded finish(
      LocalCorpus corpus,
      TrainingData data,
      Reading reading,
      ErrorCounter counter,
      Optional<ErrorCounter> heldOut,
      BiFunction<RuleFeatures, Boolean, TrainingSet> rewritten,
      int threads,
      Log log) {
    if (heldOut.isEmpty() && settings.foldPasses.isEmpty()) {
      corpus.checkGainOver(reading.firstPass.errors, log);
    }
    Vocabulary words = settings.pass.words();
    Rewritable originals =
        new Rewritable() {
          @Override
          public RuleFeatures countRules(boolean withSplitOff) {
            List<Hypotheses> lists = corpus.originals().lists(withSplitOff);
            return new RuleFeatures(
                new RuleCounts(lists, corpus.originals().sample(tokens), counter, words, log),
                words);
          }

          @Override
          public TrainingSet training(RuleFeatures rules, boolean withSplitOff) {
            return rewritten.apply(rules, withSplitOff);
          }

          @Override
          public HeldOutSet heldOut(RuleFeatures rules) {
            RewritingPreparation preparation =
                heldOut
                    .map(theirs -> rewriting(rules, theirs, reference -> settings.pass))
                    .orElseGet(() -> rewriting(rules, counter));
            return corpus.originals().rewritten(data.heldOut(), preparation, threads, log);
          }
        };
    return new Loaded(
        data,
        settings.rewrites ? Optional.of(originals) : Optional.empty(),
        settings.pass.settings().models(),
        counter.normalization(),
        tokens,
        reading.firstPass.acousticScale(),
        corpus.fingerprint(),
        reading.summary);
  }

  /** Rewrites training lattices, and has the models score the new words. */
  public RewritingPreparation rewriting(RuleFeatures rules, ErrorCounter counter) {
    return rewriting(rules, counter, this::passFor);
  }

  private RewritingPreparation rewriting(
      RuleFeatures rules, ErrorCounter counter, Function<Reference, SecondPass> passes) {
    return new RewritingPreparation(
        rules,
        preparation(counter),
        (reference, lattice) ->
            passes.apply(reference).onRewritten(new Utterance(reference.id(), lattice)).lattice());
  }

  private LatticeRun run(String stage, Segments input, int threads, Log log) {
    return new LatticeRun(
            settings.pass, new RunSummary(settings.pass, settings.strict), threads, log)
        .showing(stage, input.shareRead);
  }

  private SecondPass passFor(Reference reference) {
    return settings.foldPasses.map(passes -> passes.apply(reference)).orElse(settings.pass);
  }

  private Optional<Lattice> unscored(Rescoring rescoring) {
    return settings.rewrites ? Optional.of(rescoring.candidates()) : Optional.empty();
  }

  private Preparation preparation(ErrorCounter counter) {
    return new Preparation(tokens, counter, settings.nbest, settings.forCrf);
  }
}
