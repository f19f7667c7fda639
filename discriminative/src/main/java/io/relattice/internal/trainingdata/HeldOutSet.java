package io.relattice.internal.trainingdata;

import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.parallel.OrderedPipeline;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.Reference;
import io.relattice.internal.references.SystemScore;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.search.Oracle;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Markup;
import io.relattice.lattice.Lattice;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The utterances that settings are chosen on. They are decoded as whole lattices, whatever the
 * model was trained on.
 */
public final class HeldOutSet {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Entry(String id, Reference reference, int[] wordIdsBefore)
      implements Serializable {}

  /** An utterance between {@link #prepared} and {@link #add(HeldOutUtterance)}. */
  public record HeldOutUtterance(Entry entry, @Nullable LatticeBlock block, Baseline baseline) {}

  /** Some of the lattices after rewriting, with their counter' words less their oracles' errors. */
  public record RewrittenPart(LatticeBlock lattices, long rightWords) {}

  /** A finished set, to be added to one in another process that numbers words alike. */
  public record Part(
      List<Entry> entries,
      IntArrayList entriesWithLattice,
      List<LatticeBlock> blocks,
      Baseline baseline)
      implements Serializable {}

  private final NgramTokens tokens;
  private final ErrorCounter counter;
  private final BlockStore lattices;
  private final List<Entry> entries = new ArrayList<>();
  private final IntArrayList entriesWithLattice = new IntArrayList();
  private Baseline baseline = Baseline.NONE;

  public HeldOutSet(NgramTokens tokens, ErrorCounter counter, BlockStore lattices) {
    this.tokens = tokens;
    this.counter = counter;
    this.lattices = lattices;
  }

  /** Does the heavy work for an utterance, on any thread. */
  public HeldOutUtterance prepared(Transcribed sample, CostScales scales) {
    Lattice lattice = sample.utterance().lattice();
    int[] reference = counter.reading(sample);
    Entry entry = new Entry(sample.id(), sample.reference(), BestWords.of(lattice, scales));
    int oracleErrors =
        Oracle.find(lattice, scales, reference, counter.referenceIds())
            .map(Oracle.Result::errors)
            .orElse(reference.length);
    Baseline own = new Baseline(counter.errors(sample, entry.wordIdsBefore), oracleErrors);
    LatticeBlock block = lattice.isEmpty() ? null : Preparation.block(lattice, scales, tokens);
    return new HeldOutUtterance(entry, block, own);
  }

  /** Call it in input order, and {@link #finish} after the last. */
  public void add(HeldOutUtterance prepared) {
    if (prepared.block != null) {
      entriesWithLattice.add(entries.size());
      lattices.gather(prepared.block);
    }
    entries.add(prepared.entry);
    baseline = baseline.plus(prepared.baseline);
  }

  public void finish() {
    lattices.flush();
  }

  public Part toPart() {
    return new Part(entries, entriesWithLattice, lattices.fetchAll(), baseline);
  }

  public void add(Part part) {
    part.entriesWithLattice.forEach((int entry) -> entriesWithLattice.add(entries.size() + entry));
    entries.addAll(part.entries);
    part.blocks.forEach(lattices::gather);
    baseline = baseline.plus(part.baseline);
  }

  /** The same utterances, whose lattices are still to be {@linkplain #add(RewrittenPart) added}. */
  public HeldOutSet withoutLattices(BlockStore store) {
    HeldOutSet other = new HeldOutSet(tokens, counter, store);
    other.entries.addAll(entries);
    other.entriesWithLattice.addAll(entriesWithLattice);
    other.baseline = new Baseline(baseline.before(), baseline.before().words());
    return other;
  }

  /** Call it in the order of the utterances. */
  public void add(RewrittenPart part) {
    lattices.add(part.lattices);
    baseline = new Baseline(baseline.before(), baseline.oracleErrors() - part.rightWords);
  }

  /** Whether there is no lattice to choose by. */
  public boolean isEmpty() {
    return entriesWithLattice.isEmpty();
  }

  public Baseline baseline() {
    return baseline;
  }

  /** Changes with any lattice or reference. */
  public long fingerprint() {
    return entries.stream()
        .mapToLong(
            entry ->
                counter
                    .referenceWords()
                    .words(Markup.firstReading(entry.reference.marked()))
                    .hashCode())
        .reduce(lattices.fingerprint(), (sum, next) -> 31 * sum + next);
  }

  /** The word errors of the best paths under the weights. */
  public long errors(NgramWeights weights, int threads) {
    return Arrays.stream(errorsByUtterance(weights, threads)).asLongStream().sum();
  }

  /** The recording or speaker of each utterance. */
  public List<String> groups() {
    return entries.stream().map(entry -> entry.reference.group()).toList();
  }

  public int[] errorsByUtterance(NgramWeights weights, int threads) {
    int[][] wordIds = decode(weights, threads);
    return IntStream.range(0, wordIds.length)
        .map(i -> (int) counter.errors(entries.get(i).reference.marked(), wordIds[i]).errors())
        .toArray();
  }

  /** The errors of some words for the lattice of that index. */
  public long errorsOf(int lattice, int[] wordIds) {
    return counter
        .errors(entries.get(entriesWithLattice.getInt(lattice)).reference.marked(), wordIds)
        .errors();
  }

  /** A function of each lattice's block and best arcs, in the order of the lattices. */
  public <T> List<T> mapBestPaths(
      NgramWeights weights, int threads, BiFunction<LatticeBlock, int[], T> function) {
    List<T> found = new ArrayList<>();
    OrderedPipeline.run(
        Source.of(lattices.blocks()),
        threads,
        () -> {
          Expansion expansion = new Expansion(weights.features(), false);
          return stored -> {
            LatticeBlock block = stored.get();
            return IntStream.range(0, block.latticeCount())
                .mapToObj(
                    lattice -> function.apply(block, expansion.bestPath(block, lattice, weights)))
                .toList();
          };
        },
        (List<T> part) -> found.addAll(part));
    return found;
  }

  /** The best paths before training, scored. */
  public SystemScore before() {
    return score("first pass", entries.stream().map(Entry::wordIdsBefore).toArray(int[][]::new));
  }

  /** The best paths under the weights, scored. */
  public SystemScore after(NgramWeights weights, int threads) {
    return score("corrected", decode(weights, threads));
  }

  private SystemScore score(String name, int[][] wordIds) {
    Map<String, int[]> marked = new LinkedHashMap<>();
    Map<String, int[]> hypotheses = new LinkedHashMap<>();
    for (int i = 0; i < wordIds.length; i++) {
      marked.put(entries.get(i).id, entries.get(i).reference.marked());
      hypotheses.put(entries.get(i).id, wordIds[i]);
    }
    return counter.score(name, marked, hypotheses, counter.referenceWords());
  }

  private int[][] decode(NgramWeights weights, int threads) {
    List<int[]> found =
        mapBestPaths(weights, threads, (block, arcs) -> block.wordIds(arcs, tokens));
    int[][] wordIds = new int[entries.size()][0];
    for (int i = 0; i < found.size(); i++) {
      wordIds[entriesWithLattice.getInt(i)] = found.get(i);
    }
    return wordIds;
  }
}
