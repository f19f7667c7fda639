package io.relattice.internal.combine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.ExactWords;
import io.relattice.internal.segments.Segmenter;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.votes.Ballot;
import io.relattice.internal.votes.Choice;
import io.relattice.internal.votes.PlainVotes;
import io.relattice.internal.votes.Slot;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CombinerTest {
  private final Vocabulary words = new Vocabulary();

  @Property(tries = 60, seed = "27")
  void eachRecognizersWordsStayAPathAndTheSharesOfASlotSumToOne(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> said = randomWords(random, random.nextInt(400));
    List<List<String>> heard =
        Stream.generate(() -> misheard(said, random)).limit(2 + random.nextInt(4)).toList();

    List<Segment> segments = cut(heard);

    for (int voter = 0; voter < heard.size(); voter++) {
      int own = voter;
      assertThat(
              segments.stream()
                  .flatMap(
                      segment -> words.words(segment.votes().ballot().wordIdsOf(own)).stream()))
          .containsExactlyElementsOf(heard.get(voter));
    }
    for (Segment segment : segments) {
      Lattice lattice = segment.utterance().lattice();
      assertThat(
              ExactWords.bestPath(
                  lattice, segment.votes().ballot().wordIdsOf(0), new CostScales(0, 0)))
          .isPresent();
      assertThat(Arrays.asList(segment.votes().probabilities()))
          .allSatisfy(shares -> assertThat(Arrays.stream(shares).sum()).isCloseTo(1, within(1e-6)));
    }
  }

  @Test
  void aLongPassageThatOneDroppedIsNotVotedDown() {
    List<String> said = randomWords(new Random(1), 12_000);
    List<String> dropped = new ArrayList<>(said);
    dropped.subList(3000, 8000).clear();

    assertThat(
            cut(List.of(dropped, said)).stream()
                .flatMap(
                    segment ->
                        words
                            .words(
                                BestPath.of(segment.utterance().lattice(), new CostScales(0, 0))
                                    .orElseThrow()
                                    .wordIds())
                            .stream()))
        .containsExactlyElementsOf(said);
  }

  @Test
  void aPhraseAndTheWordThatStandsForItShareASlot() {
    List<Slot> slots =
        cut(List.of(
                List.of("in", "twenty", "twenty", "health", "care", "grew"),
                List.of("in", "2020", "healthcare", "grew")))
            .get(0)
            .votes()
            .ballot()
            .slots();

    assertThat(
            slots.stream()
                .map(
                    slot ->
                        slot.choices().stream().map(Choice::key).collect(Collectors.joining("|"))))
        .containsExactly("in", "twenty twenty|2020", "health care|healthcare", "grew");
  }

  @Test
  void featuresKeepTheNamesThatStoredSystemsKnowThemBy() {
    Ballot ballot =
        cut(List.of(
                List.of("we", "by", "it", "it"),
                List.of("we", "buy", "it"),
                List.of("we", "buy", "2")))
            .get(0)
            .votes()
            .ballot();
    VoteFeatures features = new VoteFeatures(ballot);
    long[] sum = {0};

    for (int at = 0; at < ballot.slots().size(); at++) {
      for (int outcome = 0; outcome <= ballot.slots().get(at).choices().size(); outcome++) {
        features.of(at, outcome, (feature, value) -> sum[0] += feature);
      }
    }

    assertThat(sum[0]).isEqualTo(2848838241360492929L);
  }

  private List<Segment> cut(List<List<String>> heard) {
    List<Recording.Voter> voters =
        heard.stream()
            .map(own -> NbestList.of(words, own.stream().mapToInt(words::add).toArray()))
            .map(
                list ->
                    Recording.of(
                        Recording.Name.stated("r"),
                        words,
                        List.of(new SourceSegment(list, SourceSegment.Place.UNKNOWN))))
            .map(recording -> new Recording.Voter("", 1, recording))
            .toList();
    return new Combiner(
            words, Segmenter.ANYWHERE, List.of(), new PlainVotes(), OptionalDouble.empty())
        .cut(voters.get(0).recording().withVoters(voters));
  }

  private static List<String> randomWords(Random random, int count) {
    return Stream.generate(
            () ->
                random
                    .ints(1 + random.nextInt(5), 'k', 'q')
                    .mapToObj(Character::toString)
                    .collect(Collectors.joining()))
        .limit(count)
        .toList();
  }

  private static List<String> misheard(List<String> said, Random random) {
    List<String> heard = new ArrayList<>();
    for (String word : said) {
      heard.addAll(random.nextInt(5) == 0 ? randomWords(random, random.nextInt(3)) : List.of(word));
    }
    return heard;
  }
}
