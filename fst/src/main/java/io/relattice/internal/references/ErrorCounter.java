package io.relattice.internal.references;

import io.relattice.internal.align.ClosestReadings;
import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.search.ExactWords;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.search.Oracle;
import io.relattice.internal.transform.MapWords;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Markup;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.WordExpansion;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Compares the words of lattices with those of references, by their normalized spelling.
 * Thread-safe.
 */
public final class ErrorCounter {
  private final Vocabulary referenceWords;
  private final TranscriptOptions options;
  private final WordExpansion compared;
  private final WordMapping referenceIds;

  /** The references must have been normalized with these options, whose table is the lattices'. */
  public ErrorCounter(Vocabulary referenceWords, TranscriptOptions options) {
    this.referenceWords = referenceWords;
    this.options = options;
    Vocabulary table = options.table();
    compared = WordExpansion.of(table, options::compared, table::add);
    referenceIds =
        new WordMapping(table, word -> referenceWords.idOf(String.join(" ", compared(word))));
  }

  public Vocabulary referenceWords() {
    return referenceWords;
  }

  public Normalization normalization() {
    return options.normalization();
  }

  /** The words that the references would hold in place of a word. */
  public List<String> compared(String word) {
    return options.compared(word);
  }

  /** The same in lattice word ids. */
  public int[] compared(int[] wordIds) {
    return compared.expand(wordIds);
  }

  /**
   * Translates the word ids of a {@linkplain #normalized normalized} lattice to the references'
   * own; -1 for a word that none of them has.
   */
  public WordMapping referenceIds() {
    return referenceIds;
  }

  /** Words of a lattice as they are compared, in the references' own ids. */
  public int[] inReferenceIds(int[] wordIds) {
    return referenceIds.map(compared.expand(wordIds));
  }

  /** The segment with the words that are compared in place of its own. */
  public Transcribed normalized(Transcribed sample) {
    Lattice lattice = normalized(sample.utterance().lattice());
    return lattice == sample.utterance().lattice() ? sample : sample.withLattice(lattice);
  }

  public Lattice normalized(Lattice lattice) {
    return new MapWords(compared).apply(lattice);
  }

  /** The reading of a segment's reference that its lattice comes closest to. */
  public int[] reading(Transcribed sample) {
    int[] marked = sample.reference().marked();
    return Markup.isPlain(marked)
        ? marked
        : closest(normalized(sample.utterance().lattice()), marked, sample.utterance().ownScales());
  }

  /**
   * The words, as the lattice spells them, of the path with the fewest errors; of those, the
   * cheapest.
   */
  public int[] oracle(Transcribed sample, CostScales scales) {
    Lattice heard = sample.utterance().lattice();
    Lattice lattice = normalized(heard);
    int[] found =
        Oracle.find(
                lattice,
                scales,
                closest(lattice, sample.reference().marked(), scales),
                referenceIds)
            .map(result -> result.path().wordIds())
            .orElse(new int[0]);
    return lattice == heard
        ? found
        : ExactWords.bestPath(heard, compared::of, found, scales)
            .map(LatticePath::wordIds)
            .orElse(found);
  }

  /** The errors of a hypothesis in lattice word ids, against the reading that it is closest to. */
  public ErrorCounts errors(int[] marked, int[] hypothesis) {
    if (Markup.isPlain(marked)) {
      return ErrorCounts.of(marked, inReferenceIds(hypothesis));
    }
    Lattice path = Markup.toLattice(compared.expand(hypothesis), options.table());
    return ClosestReadings.of(marked, referenceWords, path, new CostScales(0, 0), referenceIds)
        .errors(false);
  }

  public ErrorCounts errors(Transcribed sample, int[] hypothesis) {
    return errors(sample.reference().marked(), hypothesis);
  }

  /**
   * Scores hypotheses in lattice word ids against references under the same ids.
   *
   * @param words takes in the words of both; systems that are compared must share it
   */
  public SystemScore score(
      String name, Map<String, int[]> marked, Map<String, int[]> hypotheses, Vocabulary words) {
    return new SystemScore(
        new Transcripts("the references", referenceWords, marked).respelled(List::of, words),
        new Transcripts(name, options.table(), hypotheses).respelled(options::compared, words));
  }

  /** The same for a hypothesis of each segment. */
  public SystemScore score(
      String name, List<Transcribed> samples, int[][] hypotheses, Vocabulary words) {
    Map<String, int[]> marked = new LinkedHashMap<>();
    Map<String, int[]> byId = new LinkedHashMap<>();
    for (int i = 0; i < hypotheses.length; i++) {
      marked.put(samples.get(i).id(), samples.get(i).reference().marked());
      byId.put(samples.get(i).id(), hypotheses[i]);
    }
    return score(name, marked, byId, words);
  }

  /**
   * Gives a lattice's normalized words their ids now, so that no id depends on which thread is
   * first.
   */
  void numberWordsOf(Lattice lattice) {
    for (int arc = 0; arc < lattice.arcCount() && !normalization().isNone(); arc++) {
      compared.of(lattice.wordId(arc));
    }
  }

  /** Gives every normalized word its id, before the vocabulary goes to other processes. */
  public void numberAllWords() {
    IntStream.range(1, options.table().size()).forEach(compared::of);
  }

  private int[] closest(Lattice normalized, int[] marked, CostScales scales) {
    return Markup.isPlain(marked) || normalized.isEmpty()
        ? ClosestReadings.of(marked, new int[0], referenceWords).reference()
        : ClosestReadings.of(marked, referenceWords, normalized, scales, referenceIds).reference();
  }
}
