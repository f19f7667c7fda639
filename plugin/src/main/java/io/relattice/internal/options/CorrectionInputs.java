package io.relattice.internal.options;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.recipe.LocalCorpus;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.References;
import io.relattice.internal.references.Transcripts;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.settings.Run;
import io.relattice.internal.training.TrainingReader;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.internal.trainingdata.HeldOutSplit;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The files and settings that options give the training of corrections. Each is read when it is
 * first needed, since an executor of a cluster needs only some. Thread-safe.
 */
public final class CorrectionInputs {
  private final Run run;
  private final boolean forCrf;
  private final OptionalDouble defaultScale;

  private @Nullable TrainingReader reader;
  private @Nullable References references;
  private @Nullable References heldOutReferences;

  /** {@code defaultScale} applies if neither the user nor a model names an acoustic scale. */
  public CorrectionInputs(Run run, boolean forCrf, OptionalDouble defaultScale) {
    this.run = run;
    this.forCrf = forCrf;
    this.defaultScale = defaultScale;
  }

  public Run run() {
    return run;
  }

  public OptionalDouble defaultScale() {
    return defaultScale;
  }

  /** This loads the models. */
  public synchronized TrainingReader reader() {
    if (reader == null) {
      SecondPass loaded = PassOptions.load(run);
      SecondPass pass =
          loaded.settings().fixedAcousticScale().isPresent()
              ? loaded
              : loaded.with(loaded.settings().models(), defaultScale);
      reader =
          new TrainingReader(
              new TrainingReader.Settings(
                  pass,
                  FoldOptions.passes(run, pass, this::references),
                  run.findInt(PassOptions.NBEST),
                  forCrf,
                  run.get(CorrectionOptions.REWRITES),
                  run.get(LatticeOptions.STRICT)));
    }
    return reader;
  }

  /** All references of the training lattices. */
  public synchronized References references() {
    if (references == null) {
      references = PassOptions.references(run, run.get(ReferenceOptions.REFS));
    }
    return references;
  }

  /** Some of them, as another process read them. */
  public References references(Transcripts some) {
    return ReferenceOptions.of(run, some, PassOptions.describe(run).normalization());
  }

  /** Empty if held-out lattices are split off the training set. */
  public Optional<ErrorCounter> heldOutCounter() {
    return heldOutReferences().map(References::counter);
  }

  /** Tells for the group of each training lattice that is not empty whether it is held out. */
  public Predicate<String> newSplit() {
    return run.has(CorrectionOptions.DEV_REFS)
        ? group -> false
        : new HeldOutSplit(run.seed())::holds;
  }

  /** Reads and prepares all lattices on this machine. */
  public TrainingReader.Loaded readAll(BlockCache cache) {
    ErrorCounter counter = references().counter();
    LocalCorpus corpus = reader().newCorpus(counter, heldOutCounter(), newSplit(), cache);
    TrainingReader.Reading reading;
    try (RecordingInput training = LatticeOptions.open(run, CorrectionOptions.LATTICES, false);
        RecordingInput heldOut = LatticeOptions.open(run, CorrectionOptions.DEV_LATTICES, false)) {
      reading =
          reader().readTraining(segments(references(), training), corpus, run.threads(), run.log());
      references().report(run.log());
      readHeldOut(heldOut, corpus);
    }
    TrainingReader.Loaded loaded =
        reader().finish(corpus, reading, counter, heldOutCounter(), run.threads(), run.log());
    return loaded.with(loaded.fingerprint(), loaded.summary() + references().describeLeftOut());
  }

  /** Adds the held-out lattices to a corpus, once the training references are joined. */
  public void readHeldOut(RecordingInput input, LocalCorpus corpus) {
    heldOutReferences()
        .ifPresent(
            theirs -> {
              reader().readHeldOut(segments(theirs, input), corpus, run.threads(), run.log());
              theirs.report(run.log());
              theirs
                  .alsoIn(references())
                  .warn(
                      run.log(),
                      "held-out utterance",
                      "also in the training data, so the held-out WER is too low and the settings"
                          + " will overfit; hold out other speech");
            });
  }

  private TrainingReader.Segments segments(References theirs, RecordingInput input) {
    return new TrainingReader.Segments(
        theirs.segments(input, reader().segmenter()), theirs.counter(), input::shareRead);
  }

  private synchronized Optional<References> heldOutReferences() {
    if (heldOutReferences == null && run.has(CorrectionOptions.DEV_REFS)) {
      heldOutReferences = PassOptions.references(run, run.get(CorrectionOptions.DEV_REFS));
    }
    return Optional.ofNullable(heldOutReferences);
  }
}
