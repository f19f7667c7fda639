package io.relattice.internal.rescore;

import io.relattice.error.RelatticeException;
import io.relattice.internal.confusion.Consensus;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.names.NameModel;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What happened to the utterances of a run: the warnings, and the summary line. */
public final class RunSummary {
  public static final String EMPTY = "the lattice is empty";

  private final SecondPass pass;
  private final boolean strict;
  private final boolean oneOfMany;
  private final List<VocabularyCheck> checks;
  private final Tally empty = new Tally();
  private final Tally unscored = new Tally();
  private final Tally pruned = new Tally();
  private final Tally banded = new Tally();
  private final Tally unlike = new Tally();
  private final RuleCheck rules;
  private final VotingCheck voting;
  private long loops;
  private final Tally nameless = new Tally();
  private boolean hadAlternatives;
  private boolean hadLattice;
  private boolean countsRules;
  private final Set<String> acousticScales = new LinkedHashSet<>();
  private final Set<ColumnWeights> columns = new LinkedHashSet<>();
  private double lastAcousticScale = Double.NaN;
  private long lattices;
  private long changed;
  private long cutLattices;
  private long pieces;
  private long cutRecordings;
  private long segments;
  private @Nullable Recording lastRecording;
  private boolean lastChanged;
  private long beyondBeam;

  /** With {@code strict}, an empty lattice or one that cannot be scored ends the run. */
  public RunSummary(SecondPass pass, boolean strict) {
    this(pass, strict, WordOrderCheck::new, false);
  }

  /**
   * For one of many small runs, which together give a check of word order its sample. One of them
   * may well share no word with a model, so that is only a warning.
   */
  public RunSummary(
      SecondPass pass, boolean strict, Function<SentenceModel, WordOrderCheck> orderChecks) {
    this(pass, strict, orderChecks, true);
  }

  private RunSummary(
      SecondPass pass,
      boolean strict,
      Function<SentenceModel, WordOrderCheck> orderChecks,
      boolean oneOfMany) {
    this.oneOfMany = oneOfMany;
    this.pass = pass;
    this.strict = strict;
    voting = new VotingCheck(pass.settings());
    WritingStyle style = pass.rewritingStyle();
    rules =
        new RuleCheck(pass.settings(), style == null ? Normalization.NONE : style.normalization());
    checks =
        pass.models().stream()
            .map(
                model ->
                    new VocabularyCheck(
                        model, pass.words(), orderChecks.apply(model.weighted().model())))
            .toList();
    pass.settings().fixedAcousticScale().ifPresent(this::noteScale);
  }

  /** What a finished utterance adds to the summary. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Observation(
      Segment segment,
      Rescoring done,
      boolean changed,
      int wordArcs,
      List<int[]> unknownWordIds,
      int[] firstPassSample) {}

  /** Looks at a finished utterance, on any thread. */
  public Observation observe(Segment segment, Rescoring done) {
    if (checks.isEmpty()) {
      return new Observation(segment, done, false, 0, List.of(), new int[0]);
    }
    Lattice lattice = done.utterance().lattice();
    Optional<LatticePath> path = done.firstPassPath();
    int[] firstPass = path.map(LatticePath::wordIds).orElse(new int[0]);
    int[] best = done.bestWordIds();
    return new Observation(
        segment,
        done,
        (best != null && !Arrays.equals(best, firstPass))
            || !done.firings().isEmpty()
            || segment.isTidied()
            || (segment.votes() != null && segment.votes().overrulesFirst()),
        wordArcCount(lattice),
        checks.stream()
            .map(
                check ->
                    segment.recording().isSpelled() ? new int[0] : check.unknownWordIds(lattice))
            .toList(),
        // A first pass without a language model says nothing of word order.
        path.isPresent() && path.get().graphCost() != 0 && segment.votes() == null
            ? firstPass
            : new int[0]);
  }

  /** Call it in input order. */
  public void add(Observation seen) {
    Segment segment = seen.segment;
    if (!segment.recording().equals(lastRecording)) {
      lastRecording = segment.recording();
      lastChanged = false;
      lattices++;
      for (WeightedModel model : pass.settings().models()) {
        if (model.model() instanceof NameModel own
            && !own.names().covers(segment.recording().id())) {
          nameless.add(segment.recording().id());
        }
      }
      cutRecordings += segment.count() > 1 ? 1 : 0;
    }
    segments += segment.count() > 1 ? 1 : 0;
    loops += segment.endedLoop() ? 1 : 0;
    hadLattice |= segment.recording().isLattice();
    hadAlternatives |=
        segment.utterance().list() == null || segment.utterance().list().rows().size() > 1;
    count(seen.done);
    voting.add(segment);
    rules.add(seen.done.firings());
    changed += seen.changed && !lastChanged ? 1 : 0;
    lastChanged |= seen.changed;
    for (int i = 0; i < checks.size(); i++) {
      checks.get(i).add(seen.unknownWordIds.get(i), seen.wordArcs, seen.firstPassSample);
    }
  }

  /** For a run that writes the chosen words. No other knows which rules fired. */
  void countRules() {
    countsRules = true;
  }

  /** Notes a recording that a learned system leaves alone. Call it from the thread that reads. */
  void addUnlike(String id) {
    unlike.add(id);
  }

  /**
   * Gives the warnings, and returns the summary line.
   *
   * @throws RelatticeException if the models cannot have been applied, or a strict run had no
   *     lattices
   */
  public String finish(Log log) {
    if (strict && lattices == 0) {
      throw new RelatticeException("the input has no lattices, which --strict makes fatal");
    }
    LoadedPass settings = pass.settings();
    for (VocabularyCheck check : checks) {
      try {
        check.report(
            settings.additions().learnedModels().contains(check.modelName()) ? Log.SILENT : log);
      } catch (RelatticeException e) {
        if (!oneOfMany) {
          throw e;
        }
        log.warn(String.valueOf(e.getMessage()));
      }
    }
    if (!unlike.isEmpty()) {
      log.warn(
          "the words of "
              + Decimals.counted(unlike.count(), "recording")
              + " ("
              + unlike.examples()
              + ") are unlike those of the speech that the system was learned from, so its models"
              + " were not applied there. Learn a system from speech of this kind, or to apply this"
              + " one all the same, delete the line trained-on from its weights.txt");
    }
    if (hadLattice && settings.additions().tidying().endsLoops()) {
      log.warn("loops are ended only in transcripts and n-best lists, and the input has lattices");
    }
    nameless.warn(log, "recording", "without a row in the table of names");
    warnOfIdleBoosts(log);
    empty.warn(log, "lattice", "without a path, left empty");
    unscored.warn(
        log, "lattice", "with no path that the models allow, left with first-pass scores");
    pruned.warn(log, "lattice", "pruned to fit --max-arcs " + settings.limits().maxArcs());
    banded.warn(log, "lattice", Consensus.BANDED);
    warnOfOtherScales(log);
    columns.forEach(weights -> weights.warn(log));
    StringJoiner line = new StringJoiner("; ");
    line.add(Decimals.counted(lattices, "lattice"));
    Optional.of(voting.finish(log)).filter(part -> !part.isEmpty()).ifPresent(line::add);
    if (!acousticScales.isEmpty()) {
      line.add("acoustic scale " + String.join(", ", acousticScales));
    }
    if (settings.wordPenalty() != 0) {
      line.add("word penalty " + Decimals.format((float) settings.wordPenalty()));
    }
    columns.stream()
        .filter(weights -> !weights.columns().isEmpty())
        .forEach(weights -> line.add("columns " + weights));
    if (!checks.isEmpty()) {
      line.add(
          "applied "
              + settings.models().stream().map(this::describe).collect(Collectors.joining(", ")));
      line.add(Decimals.counted(changed, "best path") + " changed");
    }
    if (countsRules) {
      Stream.of(rules.finish(log), rules.describeNames())
          .filter(part -> !part.isEmpty())
          .forEach(line::add);
    }
    long unknownArcs = checks.stream().mapToLong(VocabularyCheck::unknownArcs).max().orElse(0);
    addCount(
        line,
        unknownArcs,
        unknownArcs == 1 ? "arc with an unknown word" : "arcs with unknown words");
    addCount(line, unlike.count(), "unlike the training speech");
    addCount(line, loops, loops == 1 ? "loop ended" : "loops ended");
    addCount(line, cutRecordings, "cut into " + Decimals.counted(segments, "segment"));
    addCount(line, cutLattices, "long, cut into " + Decimals.counted(pieces, "piece"));
    addCount(line, beyondBeam, "of the drawn paths beyond the beam");
    addCount(line, empty.count(), "empty");
    addCount(line, unscored.count(), "not rescored");
    addCount(line, pruned.count(), "pruned to fit");
    addCount(line, banded.count(), "aligned within a band");
    return line.toString();
  }

  private void count(Rescoring done) {
    String id = done.utterance().id();
    int segmentCount = done.lists().segmentCount();
    cutLattices += segmentCount > 0 ? 1 : 0;
    pieces += segmentCount;
    beyondBeam += done.lists().beyondBeam();
    columns.add(done.columnWeights());
    noteScale(done.outputScales().acousticScale());
    if (done.utterance().lattice().isEmpty()) {
      flag(empty, id, EMPTY);
    } else if (done.keptFirstPass()) {
      flag(unscored, id, "the models allow no path of the lattice");
    } else if (done.wasPrunedToFit()) {
      pruned.add(id);
    }
    if (done.wasBanded()) {
      banded.add(id);
    }
  }

  private void noteScale(double scale) {
    if (scale != lastAcousticScale && acousticScales.size() < 10) {
      acousticScales.add(Decimals.format((float) scale));
      lastAcousticScale = scale;
    }
  }

  /** The error for what would be a warning without {@code --strict}. */
  public static RelatticeException fatalIfStrict(String id, String reason) {
    return new RelatticeException(
        "utterance " + id + ": " + reason + ", which --strict makes fatal");
  }

  private void flag(Tally tally, String id, String reason) {
    if (strict) {
      throw fatalIfStrict(id, reason);
    }
    tally.add(id);
  }

  private void warnOfIdleBoosts(Log log) {
    for (WeightedModel model : pass.settings().models()) {
      if (lattices > 0
          && !hadAlternatives
          && model.model() instanceof CorrectionModel list
          && list.ngramCount() > 0
          && list.acousticScale().isEmpty()
          && list.rewrites().isEmpty()
          && pass.settings().models().size() == 1) {
        log.warn(
            model.name()
                + " can only choose among a recognizer's alternatives, and the input has none; to"
                + " find its words by their sound, give it as --names");
      }
    }
  }

  private void warnOfOtherScales(Log log) {
    LoadedPass settings = pass.settings();
    for (WeightedModel model : settings.models()) {
      OptionalDouble own = model.model().acousticScale();
      if (settings.acousticScale().isEmpty()
          && own.isPresent()
          && !own.equals(settings.fixedAcousticScale())) {
        log.warn(
            model.name()
                + " was trained at acoustic scale "
                + Decimals.format((float) own.getAsDouble())
                + ", but the first model's scale is used");
      }
    }
  }

  private String describe(WeightedModel model) {
    return model.name()
        + ":"
        + Decimals.format((float) model.weight())
        + (model.isIncremental() ? "" : " on " + pass.settings().nbest() + "-best");
  }

  private static void addCount(StringJoiner line, long count, String what) {
    if (count > 0) {
      line.add(Decimals.grouped(count) + " " + what);
    }
  }

  private static int wordArcCount(Lattice lattice) {
    int count = 0;
    for (int arc = 0; arc < lattice.arcCount(); arc++) {
      count += lattice.wordId(arc) == Vocabulary.EPSILON ? 0 : 1;
    }
    return count;
  }
}
