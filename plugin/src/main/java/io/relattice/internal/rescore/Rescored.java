package io.relattice.internal.rescore;

import io.relattice.internal.confusion.StateTimes;
import io.relattice.internal.confusion.TimedWord;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.search.Concatenate;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Markup;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the second pass made of a segment, or of a whole recording. What was not {@link Wanted} is
 * empty.
 *
 * @param timeBasis what the transcripts' times were made from
 * @param scales those of the lattice, whose graph costs hold the word penalty already
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Rescored(
    int[] wordIds,
    List<Rescoring.Transcript> transcripts,
    List<ScoredPath> hypotheses,
    Optional<Lattice> lattice,
    StateTimes.Basis timeBasis,
    CostScales scales,
    ColumnWeights columns,
    boolean keptFirstPass,
    boolean prunedToFit,
    int[] heardWordIds,
    List<Change> changes) {
  static Rescored of(Segment segment, Rescoring rescoring, Wanted wanted) {
    Optional<Lattice> lattice =
        wanted.latticeBeam().isPresent()
            ? Optional.of(rescoring.lattice(wanted.latticeBeam().getAsDouble()))
            : Optional.empty();
    int[] wordIds = wanted.words() ? rescoring.chosenWordIds() : new int[0];
    List<Rescoring.Transcript> transcripts =
        wanted.transcripts() == 0
            ? List.of()
            : rescoring.transcripts(
                wanted.transcripts(), wanted.minimumRisk(), wanted.frameSeconds());
    int[] heard =
        !wanted.changes()
            ? new int[0]
            : segment.recording().isLattice() && !segment.isAltered()
                ? BestWords.of(segment.utterance().lattice(), rescoring.outputScales())
                : BestWords.heard(segment);
    Vocabulary words = segment.recording().words();
    List<Change> changes =
        wanted.changes()
            ? Change.between(
                words.words(heard),
                words.words(transcripts.isEmpty() ? wordIds : wordIdsOf(transcripts.get(0))),
                rescoring.firings(),
                segment)
            : List.of();
    return new Rescored(
        wordIds,
        transcripts,
        wanted.hypotheses() == 0 ? List.of() : rescoring.hypotheses(wanted.hypotheses()),
        lattice,
        StateTimes.basisOf(rescoring.utterance().lattice()),
        rescoring.outputScales(),
        rescoring.columnWeights(),
        rescoring.keptFirstPass(),
        rescoring.wasPrunedToFit(),
        heard,
        changes);
  }

  /** A recording's result, from those of its segments. One without a path adds nothing. */
  static Rescored joined(List<Rescored> parts, Wanted wanted, Vocabulary words) {
    Rescored first = parts.get(0);
    boolean timed = parts.stream().noneMatch(part -> part.timeBasis == StateTimes.Basis.WORD_ORDER);
    List<Lattice> lattices =
        parts.stream()
            .flatMap(part -> part.lattice.stream())
            .filter(each -> !each.isEmpty())
            .toList();
    return new Rescored(
        Combinations.joined(parts, Rescored::wordIds),
        best(
                parts,
                Rescored::transcripts,
                Rescoring.Transcript::cost,
                Rescored::wordIdsOf,
                wanted.transcripts())
            .map(chosen -> joinedTranscript(chosen, timed))
            .toList(),
        best(
                parts,
                Rescored::hypotheses,
                ScoredPath::cost,
                ScoredPath::wordIds,
                wanted.hypotheses())
            .map(chosen -> joinedHypothesis(chosen, words))
            .toList(),
        lattices.isEmpty() ? first.lattice : Optional.of(Concatenate.of(lattices)),
        timed ? first.timeBasis : StateTimes.Basis.WORD_ORDER,
        first.scales,
        first.columns,
        parts.stream().anyMatch(Rescored::keptFirstPass),
        parts.stream().anyMatch(Rescored::prunedToFit),
        Combinations.joined(parts, Rescored::heardWordIds),
        joinedChanges(parts));
  }

  private static List<Change> joinedChanges(List<Rescored> parts) {
    List<Change> changes = new ArrayList<>();
    int heard = 0;
    for (Rescored part : parts) {
      for (Change change : part.changes) {
        changes.add(change.after(heard));
      }
      heard += part.heardWordIds.length;
    }
    return changes;
  }

  private static <C> Stream<List<C>> best(
      List<Rescored> parts,
      Function<Rescored, List<C>> choices,
      ToDoubleFunction<C> cost,
      Function<C, int[]> wordIds,
      int count) {
    List<List<C>> all = parts.stream().map(choices).filter(own -> !own.isEmpty()).toList();
    return all.isEmpty() ? Stream.empty() : Combinations.best(all, cost, wordIds, count).stream();
  }

  private static int[] wordIdsOf(Rescoring.Transcript transcript) {
    return transcript.words().stream().mapToInt(TimedWord::wordId).toArray();
  }

  /** Times that only keep the order start at 0 in each segment. Real ones may overlap at a cut. */
  private static Rescoring.Transcript joinedTranscript(
      List<Rescoring.Transcript> parts, boolean timed) {
    List<TimedWord> words = new ArrayList<>();
    for (Rescoring.Transcript part : parts) {
      double shift = timed || words.isEmpty() ? 0 : words.get(words.size() - 1).end();
      for (TimedWord word : part.words()) {
        words.add(
            new TimedWord(
                word.wordId(), word.start() + shift, word.end() + shift, word.confidence()));
      }
    }
    return new Rescoring.Transcript(
        words, parts.stream().mapToDouble(Rescoring.Transcript::cost).sum());
  }

  private static ScoredPath joinedHypothesis(List<ScoredPath> parts, Vocabulary words) {
    int[] wordIds = Combinations.joined(parts, ScoredPath::wordIds);
    double cost = parts.stream().mapToDouble(ScoredPath::cost).sum();
    return new ScoredPath(
        new LatticePath(
            Markup.toLattice(wordIds, words), IntStream.range(0, wordIds.length).toArray(), cost),
        wordIds,
        cost,
        parts.stream().mapToDouble(ScoredPath::graphCost).sum(),
        parts.stream().mapToDouble(ScoredPath::acousticCost).sum(),
        sums(parts, ScoredPath::modelCosts),
        sums(parts, ScoredPath::columnCosts));
  }

  private static double[] sums(List<ScoredPath> parts, Function<ScoredPath, double[]> costs) {
    double[] sums = new double[costs.apply(parts.get(0)).length];
    for (ScoredPath part : parts) {
      Arrays.setAll(sums, i -> sums[i] + costs.apply(part)[i]);
    }
    return sums;
  }
}
