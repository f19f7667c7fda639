package io.relattice.internal.recipe;

import io.relattice.error.RelatticeException;
import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.crf.FeatureSpace;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.rewrites.OriginalStore.Original;
import io.relattice.internal.trainingdata.Baseline;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.internal.trainingdata.BlockStore;
import io.relattice.internal.trainingdata.CostGaps;
import io.relattice.internal.trainingdata.HeldOutSet;
import io.relattice.internal.trainingdata.LogZeros;
import io.relattice.internal.trainingdata.Preparation;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Lattice;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Collects the training and the held-out lattices of a run on this machine. On a cluster, each
 * machine has its own, and one takes in the {@link Findings} of all.
 */
public final class LocalCorpus {
  /** All that was collected, but for the lattices to train on. */
  public record Findings(
      Baseline baseline,
      Tally pruned,
      Tally lackingErrors,
      CostGaps gaps,
      FloatArrayList oracleExcesses,
      HeldOutSet.Part heldOut,
      OriginalCorpus.Collected originals,
      long fingerprint)
      implements Serializable {}

  /** An utterance between {@link #prepared} and {@link #add(TrainingUtterance)}. */
  public record TrainingUtterance(
      Transcribed sample,
      CostScales scales,
      Preparation.Example example,
      Optional<Original> original) {}

  /** An utterance between {@link #preparedHeldOut} and {@link #add(DevUtterance)}. */
  public record DevUtterance(HeldOutSet.HeldOutUtterance prepared, Optional<Original> original) {}

  // Speakers and topics make two sets differ by less than this.
  private static final double SUSPICIOUS_SHARE = 0.75;
  private static final double SUSPICIOUS_DEVIATIONS = 5;
  private static final String SEEN_TRANSCRIPTS =
      ". If a language model has seen the training transcripts, little will be learned; see"
          + " --lm-text";

  private final Preparation preparation;
  private final BlockCache cache;
  private final BlockStore training;
  private final BlockStore splitOff;
  private final HeldOutSet heldOut;
  private final boolean splits;
  private final ErrorCounter heldOutCounter;
  private final Predicate<String> holds;
  private final OriginalCorpus originals;
  private final CostGaps gaps = new CostGaps();
  // Of the oracle paths that are not also the best ones.
  private final FloatArrayList oracleExcesses = new FloatArrayList();
  private final Tally pruned = new Tally();
  private final Tally lackingErrors = new Tally();
  private Baseline baseline = Baseline.NONE;
  private long addedFingerprints;

  /**
   * Without references of their own, held-out utterances are split off the training set: {@code
   * holds} is asked for the group of each lattice that is not empty.
   */
  public LocalCorpus(
      Preparation preparation,
      Optional<ErrorCounter> heldOutCounter,
      Predicate<String> holds,
      BlockCache cache) {
    this.preparation = preparation;
    this.cache = cache;
    training = cache.newStore();
    splitOff = cache.newStore();
    heldOut =
        new HeldOutSet(
            preparation.tokens(), heldOutCounter.orElse(preparation.counter()), cache.newStore());
    splits = heldOutCounter.isEmpty();
    this.holds = holds;
    this.heldOutCounter = heldOutCounter.orElse(preparation.counter());
    originals = new OriginalCorpus(cache);
  }

  /**
   * Does the heavy work for a training utterance, on any thread.
   *
   * @param unscored its lattice before the models, if rewrites are to be trained
   */
  public TrainingUtterance prepared(
      Transcribed sample, CostScales scales, Optional<Lattice> unscored) {
    Transcribed normalized = preparation.counter().normalized(sample);
    return new TrainingUtterance(
        normalized,
        scales,
        preparation.example(normalized, scales),
        original(preparation.counter(), normalized, scales, unscored));
  }

  /** The same for an utterance of the held-out references. */
  public DevUtterance preparedHeldOut(
      Transcribed sample, CostScales scales, Optional<Lattice> unscored) {
    Transcribed normalized = heldOutCounter.normalized(sample);
    return new DevUtterance(
        heldOut.prepared(normalized, scales),
        original(heldOutCounter, normalized, scales, unscored));
  }

  /** Call it in input order. */
  public void add(DevUtterance utterance) {
    heldOut.add(utterance.prepared);
    utterance.original.ifPresent(originals.heldOut()::add);
  }

  /** Call it in input order. */
  public void add(TrainingUtterance prepared) {
    Utterance utterance = prepared.sample.utterance();
    Preparation.Example example = prepared.example;
    if (example.wasPruned()) {
      pruned.add(utterance.id());
    }
    if (example.lacksErrors()) {
      lackingErrors.add(utterance.id());
    }
    gaps.add(example.signedGap());
    float oracleExcess =
        utterance.lattice().isEmpty() ? 0 : LogZeros.oracleExcess(example.block(), 0);
    if (oracleExcess > 0) {
      oracleExcesses.add(oracleExcess);
    }
    boolean isSplitOff =
        !utterance.lattice().isEmpty() && holds.test(prepared.sample.reference().group()) && splits;
    prepared.original.ifPresent(original -> originals.add(original, isSplitOff));
    if (isSplitOff) {
      heldOut.add(heldOut.prepared(prepared.sample, prepared.scales));
      splitOff.gather(example.block());
    } else {
      training.gather(example.block());
      baseline = baseline.plus(example.baseline());
    }
  }

  public OriginalCorpus originals() {
    return originals;
  }

  public HeldOutSet heldOut() {
    return heldOut;
  }

  /** Ends the collecting, and returns what another corpus can {@link #add}. */
  public Findings findings() {
    flush();
    return new Findings(
        baseline,
        pruned,
        lackingErrors,
        gaps,
        oracleExcesses,
        heldOut.toPart(),
        originals.collected(),
        fingerprint());
  }

  /** Takes in what was found elsewhere. Call it in input order. */
  public void add(Findings found) {
    baseline = baseline.plus(found.baseline);
    pruned.addAll(found.pruned);
    lackingErrors.addAll(found.lackingErrors);
    gaps.addAll(found.gaps);
    oracleExcesses.addAll(found.oracleExcesses);
    heldOut.add(found.heldOut);
    originals.add(found.originals);
    addedFingerprints = 31 * addedFingerprints + found.fingerprint;
  }

  public BlockStore training() {
    return training;
  }

  /** The held-out lattices that came from the training set, prepared for training. */
  public BlockStore splitOff() {
    return splitOff;
  }

  /** Ends the collecting, and tells the user what was found. */
  public TrainingData finish(int threads, Log log) {
    flush();
    if (training.blocks().isEmpty()) {
      throw nothingToTrainOn();
    }
    return finish(
        new LocalTrainingSet(List.of(training), cache, threads),
        new LocalTrainingSet(List.of(training, splitOff), cache, threads),
        log);
  }

  /** The same for lattices that are kept elsewhere, without and with those that were split off. */
  public TrainingData finish(TrainingSet lattices, TrainingSet everything, Log log) {
    flush();
    report(log);
    double costPerNat = gaps.costPerNat();
    FeatureSpace space = FeatureSpace.plain(costPerNat);
    double scale = Math.max(costPerNat, space.costPerNat());
    long outliers =
        oracleExcesses.doubleStream().filter(oracleExcess -> oracleExcess > scale).count();
    if (outliers > 0) {
      log.note(
          Decimals.counted(outliers, "lattice")
              + " left out, whose oracle path has a cost that stands for log zero");
    }
    UnaryOperator<TrainingSet> cleaned = set -> outliers > 0 ? set.withoutOutliers(scale) : set;
    return new TrainingData(
        cleaned.apply(lattices),
        space,
        heldOut,
        splits && !heldOut.isEmpty() ? Optional.of(cleaned.apply(everything)) : Optional.empty());
  }

  public static RelatticeException nothingToTrainOn() {
    return new RelatticeException(
        "there is nothing to train on: every lattice that has a reference is empty");
  }

  /** Changes with any lattice, oracle path or held-out reference. */
  public long fingerprint() {
    return 31 * (31 * training.fingerprint() + splitOff.fingerprint())
        + heldOut.fingerprint()
        + addedFingerprints;
  }

  /**
   * Warns if the models that were applied gain so much on these lattices that they seem to know the
   * transcripts. A split-off set cannot show that, as it gains as much.
   */
  public void checkGainOver(ErrorCounts unscored, Log log) {
    ErrorCounts scored = baseline.before().plus(heldOut.baseline().before());
    if (isSuspiciouslyLower(scored, unscored)) {
      log.warn(
          "the models take the training lattices' WER from "
              + ErrorCounts.describe(unscored.errors(), unscored.words())
              + " to "
              + ErrorCounts.describe(scored.errors(), scored.words())
              + SEEN_TRANSCRIPTS);
    }
  }

  /**
   * Whether one word error rate lies further below another than chance and a change of topic
   * explain.
   */
  private static boolean isSuspiciouslyLower(ErrorCounts low, ErrorCounts high) {
    double deviation = Math.hypot(deviationOf(low), deviationOf(high));
    return low.errorRate() < SUSPICIOUS_SHARE * high.errorRate()
        && high.errorRate() - low.errorRate() > SUSPICIOUS_DEVIATIONS * deviation;
  }

  private static double deviationOf(ErrorCounts counts) {
    return 100 * Math.sqrt(counts.errors() + 1.0) / Math.max(1, counts.words());
  }

  private Optional<Original> original(
      ErrorCounter counter, Transcribed normalized, CostScales scales, Optional<Lattice> unscored) {
    return unscored
        .filter(lattice -> !normalized.utterance().lattice().isEmpty())
        .map(counter::normalized)
        .map(
            lattice ->
                Original.of(
                    normalized,
                    counter.reading(normalized),
                    lattice,
                    scales,
                    preparation.tokens()));
  }

  private void flush() {
    training.flush();
    splitOff.flush();
    heldOut.finish();
  }

  private void report(Log log) {
    pruned.warn(log, "lattice", "pruned to be determinized");
    lackingErrors.warn(
        log, "lattice", "too large to count errors by arc, trained by likelihood only");
    log.note("training on " + describe(baseline));
    if (heldOut.isEmpty()) {
      log.warn(
          "there are no held-out lattices to choose settings on; what was not given takes its usual"
              + " value");
      return;
    }
    log.note((splits ? "held out from it: " : "held out: ") + describe(heldOut.baseline()));
    if (isSuspiciouslyLower(baseline.before(), heldOut.baseline().before())) {
      log.warn(
          "the training lattices' WER, "
              + baseline.percent(baseline.before().errors())
              + ", is far below the held-out lattices', "
              + heldOut.baseline().percent(heldOut.baseline().before().errors())
              + SEEN_TRANSCRIPTS);
    }
  }

  private static String describe(Baseline lattices) {
    return Decimals.counted(lattices.before().sentences(), "utterance")
        + ", "
        + Decimals.counted(lattices.before().words(), "word")
        + "; "
        + lattices.describe();
  }
}
