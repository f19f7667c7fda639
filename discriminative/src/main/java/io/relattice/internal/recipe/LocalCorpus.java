package io.relattice.internal.recipe;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.Utterance;
import io.relattice.internal.examples.Baseline;
import io.relattice.internal.examples.BlockCache;
import io.relattice.internal.examples.BlockStore;
import io.relattice.internal.examples.HeldOutSet;
import io.relattice.internal.examples.HeldOutSplit;
import io.relattice.internal.examples.Preparation;
import io.relattice.internal.io.Decimals;
import io.relattice.internal.io.Log;
import io.relattice.internal.io.Tally;
import io.relattice.internal.search.CostScales;
import io.relattice.internal.wer.ErrorCounts;
import io.relattice.internal.wer.References;
import java.util.List;
import java.util.Optional;

/** Collects the training and the held-out lattices of a run on this machine. */
public final class LocalCorpus {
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
  private final Optional<HeldOutSplit> split;
  private final Tally pruned = new Tally();
  private final Tally lackingErrors = new Tally();
  private Baseline baseline = Baseline.NONE;

  /** Without references of their own, held-out utterances are split off the training set. */
  public LocalCorpus(
      Preparation preparation,
      Optional<References> heldOutReferences,
      long seed,
      BlockCache cache) {
    this.preparation = preparation;
    this.cache = cache;
    training = cache.newStore();
    splitOff = cache.newStore();
    heldOut =
        new HeldOutSet(
            preparation.tokens(),
            heldOutReferences.orElse(preparation.references()),
            cache.newStore());
    split = heldOutReferences.isPresent() ? Optional.empty() : Optional.of(new HeldOutSplit(seed));
  }

  /** Prepares a training utterance on any thread. Run what it returns in input order. */
  public Runnable prepare(Utterance utterance, CostScales scales) {
    Preparation.Example example = preparation.example(utterance, scales);
    return () -> {
      if (example.wasPruned()) {
        pruned.add(utterance.id());
      }
      if (example.lacksErrors()) {
        lackingErrors.add(utterance.id());
      }
      if (!utterance.lattice().isEmpty() && split.isPresent() && split.get().holdsNext()) {
        heldOut.prepare(utterance, scales).run();
        splitOff.gather(example.block());
      } else {
        training.gather(example.block());
        baseline = baseline.plus(example.baseline());
      }
    };
  }

  public HeldOutSet heldOut() {
    return heldOut;
  }

  /** Ends the collecting, and tells the user what was found. */
  public TrainingData finish(int threads, Log log) {
    training.flush();
    splitOff.flush();
    heldOut.finish();
    if (training.blocks().isEmpty()) {
      throw new RelatticeException(
          "there is nothing to train on: every lattice that has a reference is empty");
    }
    report(log);
    Optional<TrainingSet> everything =
        splitOff.blocks().isEmpty()
            ? Optional.empty()
            : Optional.of(new LocalTrainingSet(List.of(training, splitOff), cache, threads));
    return new TrainingData(
        new LocalTrainingSet(List.of(training), cache, threads), heldOut, everything);
  }

  /** Changes with any lattice, oracle path or held-out reference. */
  public long fingerprint() {
    return 31 * (31 * training.fingerprint() + splitOff.fingerprint()) + heldOut.fingerprint();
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

  private void report(Log log) {
    pruned.warn(log, "lattice", "pruned to be determinized");
    lackingErrors.warn(
        log, "lattice", "too large to count errors by arc, trained by likelihood only");
    log.progress("training on " + describe(baseline));
    if (heldOut.isEmpty()) {
      log.warn(
          "there are no held-out lattices to choose settings on; what was not given takes its usual"
              + " value");
      return;
    }
    log.progress(
        (split.isPresent() ? "held out from it: " : "held out: ") + describe(heldOut.baseline()));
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
