package io.relattice.internal.segments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.ListLattices;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.RandomLattices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SegmenterTest {
  private static final CostScales SCALES = new CostScales(0.1, 0);

  private final ListLattices lists = new ListLattices(ReadOptions.of(new Vocabulary()));

  @Property(seed = "1", tries = 100)
  void segmentsAreShortKeepEveryWordAndCostAndHaveOneSpeakerEach(@ForAll long seed) {
    Random random = new Random(seed);
    List<SourceSegment> sources = new ArrayList<>();
    for (int i = random.nextInt(30); i >= 0; i--) {
      String speaker = "s" + random.nextInt(2);
      boolean isList = random.nextInt(4) == 0;
      List<Alternative> ranked = new ArrayList<>();
      for (int rank = 0; rank < (isList ? 2 : 1); rank++) {
        List<String> words =
            random
                .ints(1 + random.nextInt(isList ? 9 : 200), 0, 30)
                .mapToObj(word -> speaker + (word == 0 ? "." : word))
                .toList();
        ranked.add(new Alternative(words, rank + random.nextDouble()));
      }
      sources.add(
          lists.segment(ranked, new SourceSegment.Place(0, speaker, Double.NaN, Double.NaN)));
    }
    Recording recording = lists.of(Recording.Name.stated("r"), sources);
    LatticePath whole = best(recording.utterance());

    List<LatticePath> paths =
        Segmenter.ANYWHERE.cut(recording).stream()
            .map(segment -> best(segment.utterance()))
            .toList();

    assertThat(paths.stream().flatMapToInt(path -> Arrays.stream(path.wordIds())).toArray())
        .isEqualTo(whole.wordIds());
    assertThat(paths.stream().mapToDouble(LatticePath::cost).sum())
        .isCloseTo(whole.cost(), within(1e-3));
    for (LatticePath path : paths) {
      assertThat(path.wordIds().length)
          .isLessThanOrEqualTo(whole.wordIds().length > 100 ? 60 : 100);
      assertThat(
              recording.words().words(path.wordIds()).stream()
                  .map(word -> word.substring(0, 2))
                  .distinct())
          .hasSize(1);
    }
  }

  @Test
  void cutsFollowSentencesButNeverPartBoundWords() {
    String text =
        "We met at the old mill near the river today with Mr. Cooper and his two young sons from"
            + " the town. ";
    Recording recording = lists.of("r", List.of(new Alternative(lists.split(text.repeat(9)), 0)));

    assertThat(lastWords(Segmenter.ANYWHERE.cut(recording))).containsOnly("Mr.", "town.");
    assertThat(lastWords(new Segmenter((left, right) -> left.equals("Mr.")).cut(recording)))
        .hasSize(9)
        .containsOnly("town.");
  }

  @Test
  void aLongLatticeIsCutOnlyForTrainingAndOnlyWhereItsPathsMeet() {
    Vocabulary words = RandomLattices.words(2);
    LatticeBuilder builder = new LatticeBuilder(words);
    for (int state = 0; state < 300; state++) {
      builder.addArc(state, state + 1, 1, 0, 0).addArc(state, state + 1, 2, 1, 0);
    }
    Recording recording = Recording.of("r", builder.setFinal(300, 0, 0).build());

    assertThat(Segmenter.ANYWHERE.cut(recording)).hasSize(1);
    List<Segment> segments = Segmenter.ANYWHERE.cutForTraining(recording);
    assertThat(segments).hasSizeGreaterThan(9);
    assertThat(
            segments.stream().mapToInt(segment -> segment.utterance().lattice().arcCount()).sum())
        .isEqualTo(600);
  }

  private List<String> lastWords(List<Segment> segments) {
    return segments.stream()
        .map(segment -> best(segment.utterance()).wordIds())
        .map(wordIds -> lists.vocabulary().word(wordIds[wordIds.length - 1]))
        .toList();
  }

  private static LatticePath best(Utterance utterance) {
    return BestPath.of(utterance.lattice(), SCALES).orElseThrow();
  }
}
