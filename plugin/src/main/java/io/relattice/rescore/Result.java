package io.relattice.rescore;

import io.relattice.internal.recording.Recording;
import io.relattice.internal.rescore.Rescored;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the second pass made of one lattice. Immutable. */
public final class Result {

  private record Parts(
      String utteranceId,
      String text,
      List<Hypothesis> hypotheses,
      List<Word> words,
      boolean keptFirstPass,
      boolean prunedToFit) {}

  private final Parts parts;
  private final Optional<Lattice> lattice;
  private final List<String> warnings;

  private Result(Parts parts, Optional<Lattice> lattice, List<String> warnings) {
    this.parts = parts;
    this.lattice = lattice;
    this.warnings = warnings;
  }

  static Result of(
      Recording recording,
      Rescored rescored,
      boolean minimumRisk,
      int modelCount,
      Set<String> fillers) {
    Vocabulary vocabulary = recording.words();
    List<Word> words =
        rescored.transcripts().stream()
            .flatMap(transcript -> transcript.words().stream())
            .map(
                word ->
                    new Word(
                        vocabulary.word(word.wordId()),
                        word.start(),
                        word.end(),
                        word.confidence()))
            .filter(word -> !fillers.contains(word.text()))
            .toList();
    List<Hypothesis> hypotheses =
        rescored.hypotheses().stream()
            .map(scored -> new Hypothesis(scored, modelCount, fillers))
            .toList();
    String text =
        minimumRisk || hypotheses.isEmpty()
            ? words.stream().map(Word::text).collect(Collectors.joining(" "))
            : hypotheses.get(0).text();
    return new Result(
        new Parts(
            recording.id(),
            text,
            hypotheses,
            words,
            rescored.keptFirstPass(),
            rescored.prunedToFit()),
        rescored.lattice(),
        List.of());
  }

  Result withWarnings(List<String> others) {
    return new Result(parts, lattice, others);
  }

  /**
   * The transcript: the best hypothesis, or the words of minimum risk if the request or the weights
   * ask for those.
   */
  public String text() {
    return parts.text;
  }

  /**
   * The transcript's words with times and confidences; none unless the {@link Request} asked for
   * them.
   */
  public List<Word> words() {
    return parts.words;
  }

  /** The lattice with the models in its graph costs, if the {@link Request} asked for it. */
  public Optional<Lattice> lattice() {
    return lattice;
  }

  /** What the command line would have warned of for the input of this call. */
  public List<String> warnings() {
    return warnings;
  }

  /** The id that the lattice had in its archive; empty if it was given as a {@link Lattice}. */
  public String utteranceId() {
    return parts.utteranceId;
  }

  /** Distinct word sequences, cheapest first; none if the lattice is empty. */
  public List<Hypothesis> hypotheses() {
    return parts.hypotheses;
  }

  /** The cheapest hypothesis, unless the lattice is empty. */
  public Optional<Hypothesis> best() {
    return parts.hypotheses.stream().findFirst();
  }

  /** Whether the models ruled out every path, so that the costs are those of the first pass. */
  public boolean keptFirstPass() {
    return parts.keptFirstPass;
  }

  /** Whether the search was pruned to stay within {@link Rescorer.Builder#maxArcs}. */
  public boolean wasPrunedToFit() {
    return parts.prunedToFit;
  }

  /** Compares all but the lattice. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Result that
        && parts.equals(that.parts)
        && warnings.equals(that.warnings);
  }

  @Override
  public int hashCode() {
    return Objects.hash(parts, warnings);
  }

  @Override
  public String toString() {
    return (parts.utteranceId + " " + parts.text).strip();
  }
}
