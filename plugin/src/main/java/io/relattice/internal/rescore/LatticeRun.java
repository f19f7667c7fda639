package io.relattice.internal.rescore;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.OutOfMemoryAt;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.parallel.OrderedPipeline;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.references.Transcribed;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes every segment through a second pass: on all threads, with results in input order. */
public final class LatticeRun {
  private record Done<R>(R result, RunSummary.Observation observation) {}

  /**
   * A recording's result if it has one segment; else that of a segment, which is still to be
   * joined.
   */
  private record Part<R>(Segment segment, Rescored rescored, @Nullable R finished) {}

  /**
   * If its recording {@code runsOn} without spaces, the changes tell where the source's segments
   * meet.
   */
  private record Assigned(Segment segment, SecondPass pass, boolean runsOn) {}

  private final SecondPass pass;
  private final int threads;
  private final Log log;
  private final RunSummary summary;
  private String stage = "rescoring";
  private DoubleSupplier shareRead = () -> Double.NaN;
  private @Nullable RecordingInput files;
  private boolean isGuarded = true;

  public LatticeRun(SecondPass pass, RunSummary summary, int threads, Log log) {
    this.pass = pass;
    this.threads = threads;
    this.log = log;
    this.summary = summary;
  }

  public LatticeRun showing(String name, DoubleSupplier share) {
    stage = name;
    shareRead = share;
    return this;
  }

  /** The same with one pass for all speech, for output that states the weights once. */
  public LatticeRun unguarded() {
    isGuarded = false;
    return this;
  }

  /** The same with the progress of an input, of whose formats the summary then tells. */
  public LatticeRun reading(String name, RecordingInput input) {
    files = input;
    return showing(name, input::shareRead);
  }

  /**
   * Cuts each recording, rescores its segments and joins their results.
   *
   * @param finish called on any thread
   * @param sink called in input order
   * @return the summary line, after giving the warnings
   */
  public <R> String rescore(
      Source<Recording> input,
      Wanted wanted,
      BiFunction<Recording, Rescored, R> finish,
      Consumer<R> sink) {
    List<Rescored> parts = new ArrayList<>();
    if (wanted.words() || wanted.transcripts() > 0 || wanted.hypotheses() > 0) {
      summary.countRules();
    }
    return over(
        judged(input).flatMap(this::cut),
        Assigned::segment,
        Assigned::pass,
        (assigned, rescoring) -> {
          Segment segment = assigned.segment;
          Rescored rescored =
              Rescored.of(segment, rescoring, assigned.runsOn ? wanted.withChanges() : wanted);
          return new Part<R>(
              segment,
              rescored,
              segment.count() == 1 ? finish.apply(segment.recording(), rescored) : null);
        },
        part -> {
          if (part.finished != null) {
            sink.accept(part.finished);
            return;
          }
          parts.add(part.rescored);
          if (part.segment.isLast()) {
            Recording recording = part.segment.recording();
            sink.accept(finish.apply(recording, Rescored.joined(parts, wanted, recording.words())));
            parts.clear();
          }
        });
  }

  private Source<SpeechGuard.Judged> judged(Source<Recording> input) {
    Optional<LoadedAdditions.Guard> guard = pass.settings().additions().guard();
    return guard.isPresent() && isGuarded
        ? new SpeechGuard(input, guard.get().profile())
        : input.flatMap(recording -> List.of(new SpeechGuard.Judged(recording, true)));
  }

  private List<Assigned> cut(SpeechGuard.Judged judged) {
    SecondPass own = judged.isLike() ? pass : pass.forUnlikeSpeech();
    if (!judged.isLike()) {
      summary.addUnlike(judged.recording().id());
    }
    VotingCheck.requireSameInputs(pass.settings(), judged.recording());
    List<Segment> segments = own.cut(judged.recording());
    List<Assigned> assigned = new ArrayList<>(segments.size());
    boolean runsOn =
        judged.recording().segments().size() > 1 && !judged.recording().runOnSegments().isEmpty();
    segments.forEach(segment -> assigned.add(new Assigned(segment, own, runsOn)));
    return assigned;
  }

  /** The same for work on each recording as one lattice. */
  public <R> String overWhole(
      Source<Recording> input, Function<Rescoring, R> work, Consumer<R> sink) {
    return over(
        input.flatMap(recording -> List.of(Segment.whole(recording))),
        segment -> segment,
        segment -> pass,
        (segment, rescoring) -> work.apply(rescoring),
        sink);
  }

  /** The same for work on segments with their references. */
  public <R> String overTranscribed(
      Source<Transcribed> input, BiFunction<Transcribed, Rescoring, R> work, Consumer<R> sink) {
    return over(input, Transcribed::segment, sample -> pass, work, sink);
  }

  /** The same for any items that hold a segment, each with its own variant of the pass. */
  public <T, R> String over(
      Source<T> input,
      Function<T, Segment> segmentOf,
      Function<T, SecondPass> variants,
      BiFunction<T, Rescoring, R> work,
      Consumer<R> sink) {
    log.progress(stage, 0);
    OrderedPipeline.run(
        new UtteranceGroups<>(input, item -> segmentOf.apply(item).utterance(), pass),
        threads,
        () -> group -> rescoreGroup(group, segmentOf, variants, work),
        group -> {
          for (Done<R> done : group) {
            summary.add(done.observation);
            sink.accept(done.result);
          }
          report();
        });
    return summary.finish(log) + (files == null ? "" : describe(files));
  }

  private <T, R> List<Done<R>> rescoreGroup(
      List<T> group,
      Function<T, Segment> segmentOf,
      Function<T, SecondPass> variants,
      BiFunction<T, Rescoring, R> work) {
    List<Done<R>> results = new ArrayList<>(group.size());
    try {
      List<Rescoring> started = new ArrayList<>(group.size());
      for (T item : group) {
        started.add(variants.apply(item).on(segmentOf.apply(item), null));
      }
      if (group.size() > 1) {
        NbestLists.scoreTogether(started.stream().map(Rescoring::lists).toList(), pass);
      }
      for (Rescoring rescoring : started) {
        T item = group.get(results.size());
        rescoring.lists().afterEachSegment(this::report);
        results.add(
            new Done<>(
                work.apply(item, rescoring), summary.observe(segmentOf.apply(item), rescoring)));
      }
      return results;
    } catch (OutOfMemoryError e) {
      throw new OutOfMemoryAt(
          "utterance " + segmentOf.apply(group.get(results.size())).utterance().id());
    }
  }

  private void report() {
    log.progress(stage, shareRead.getAsDouble());
  }

  private static String describe(RecordingInput input) {
    long repeated = input.repeatedIds().count();
    return (input.description().isEmpty() ? "" : "; read " + input.description())
        + (repeated == 0 ? "" : "; " + Decimals.counted(repeated, "repeated id"));
  }
}
