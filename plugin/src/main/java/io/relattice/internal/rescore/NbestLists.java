package io.relattice.internal.rescore;

import io.relattice.internal.capability.TextModel;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.search.NBest;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One utterance's n-best stage: its list or those of its segments, each drawn once. Not
 * thread-safe.
 */
final class NbestLists {
  private final SecondPass pass;
  private final CostScales scales;
  private final Supplier<Lattice> search;
  private final boolean mayCut;
  private @Nullable ScoreCache cache;
  private Runnable afterEachSegment = () -> {};
  private int drawnCount;
  private List<LatticePath> whole = List.of();
  private Optional<SegmentedNbest> segmented = Optional.empty();
  private boolean undecided;
  private int beyondBeam;

  /** {@code mayCut} is false for a recognizer's own list, whose rows must stay as they are. */
  NbestLists(
      SecondPass pass,
      CostScales scales,
      Supplier<Lattice> search,
      boolean mayCut,
      @Nullable ScoreCache cache) {
    this.pass = pass;
    this.scales = scales;
    this.search = search;
    this.mayCut = mayCut && pass.hasSentenceStage();
    this.cache = cache;
  }

  /** Asks each {@link TextModel} once for the lists of several utterances. */
  static void scoreTogether(List<NbestLists> group, SecondPass pass) {
    List<int[][]> lists = group.stream().map(NbestLists::shortList).toList();
    int[][] sentences = lists.stream().flatMap(Arrays::stream).toArray(int[][]::new);
    for (BoundModel model : pass.models()) {
      if (model.weighted().model() instanceof TextModel) {
        double[] costs = model.costs(sentences);
        int from = 0;
        for (int i = 0; i < lists.size(); i++) {
          NbestLists one = group.get(i);
          one.cache = Objects.requireNonNullElseGet(one.cache, ScoreCache::new);
          one.cache.put(
              model, lists.get(i), Arrays.copyOfRange(costs, from, from + lists.get(i).length));
          from += lists.get(i).length;
        }
      }
    }
  }

  /** A long recording takes long enough to need reports of its own. */
  void afterEachSegment(Runnable report) {
    afterEachSegment = report;
  }

  /** The best paths of the searched lattice. */
  List<LatticePath> whole(int count) {
    if (count != drawnCount) {
      drawnCount = count;
      beyondBeam = 0;
      whole = draw(search.get());
      segmented = Optional.empty();
      undecided = mayCut && SegmentedNbest.isLong(whole) && whole.size() + beyondBeam == count;
    }
    return whole;
  }

  /** The scored segments, if this is a long lattice that gains from them. */
  Optional<SegmentedNbest> segmented(int count) {
    List<LatticePath> drawn = whole(count);
    if (undecided) {
      undecided = false;
      segmented = SegmentedNbest.of(drawn, pass, scales, this);
    }
    return segmented;
  }

  /** Zero unless the lattice was cut. */
  int segmentCount() {
    return segmented.map(SegmentedNbest::count).orElse(0);
  }

  int beyondBeam() {
    return beyondBeam;
  }

  /** The best paths, of which a {@link TextModel} is spared those beyond the beam. */
  List<LatticePath> draw(Lattice lattice) {
    List<LatticePath> paths = NBest.of(lattice, scales, drawnCount);
    double beam = pass.settings().limits().beam();
    if (beam == Double.POSITIVE_INFINITY || !pass.hasTextModel()) {
      return paths;
    }
    List<LatticePath> kept =
        paths.stream().filter(path -> path.cost() <= paths.get(0).cost() + beam).toList();
    beyondBeam += paths.size() - kept.size();
    return kept;
  }

  /** For each of the models, its unweighted cost of each sentence. */
  double[][] costs(List<BoundModel> models, int[][] sentences) {
    return cache != null
        ? cache.costs(models, sentences)
        : models.stream().map(model -> model.costs(sentences)).toArray(double[][]::new);
  }

  void segmentDone() {
    afterEachSegment.run();
  }

  private int[][] shortList() {
    List<LatticePath> drawn = whole(pass.settings().nbest());
    return undecided
        ? new int[0][]
        : drawn.stream().map(LatticePath::wordIds).toArray(int[][]::new);
  }
}
