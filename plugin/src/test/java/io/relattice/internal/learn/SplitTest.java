package io.relattice.internal.learn;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.references.Corpus;
import io.relattice.internal.references.Reference;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.words.Sentences;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SplitTest {
  private static final Lattice EMPTY = new LatticeBuilder(new Vocabulary()).build();

  @TempDir Path directory;

  @Property(seed = "1", tries = 100)
  void noSpeakerIsOnTwoSides(
      @ForAll long seed,
      @ForAll @IntRange(min = 3, max = 40) int speakerCount,
      @ForAll boolean byTable) {
    Random random = new Random(seed);
    Map<String, String> speakerOf = new HashMap<>();
    List<Example> samples = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      String speaker = "s" + random.nextInt(speakerCount);
      samples.add(
          sample(
              byTable ? "utt" + i : "train_" + speaker + "-" + i,
              "a ".repeat(1 + random.nextInt(20)).strip()));
      speakerOf.put(samples.get(i).id(), speaker);
    }

    Split split = Split.of(Speakers.of(samples, byTable ? speakerOf : Map.of(), Log.SILENT), seed);

    List<List<Example>> sides =
        Stream.concat(Stream.of(split.test()), split.folds().stream()).toList();
    assertThat(sides)
        .hasSizeGreaterThanOrEqualTo(3)
        .allSatisfy(side -> assertThat(side).isNotEmpty());
    assertThat(
            sides.stream()
                .flatMap(
                    side -> side.stream().map(sample -> speakerOf.get(sample.id())).distinct()))
        .doesNotHaveDuplicates();
    assertThat(sides.stream().flatMap(List::stream).map(Example::id))
        .containsExactlyInAnyOrderElementsOf(speakerOf.keySet());
    assertThat(split.limitedTo(split.fewestRounds()).folds()).hasSize(2);
  }

  @Test
  void copiesOfAnIdStayTogether() {
    List<Example> samples =
        IntStream.range(0, 200)
            .mapToObj(i -> sample((i < 100 ? "" : i < 150 ? "sp0.9-" : "") + "u" + i % 100, "a"))
            .toList();

    assertThat(
            Speakers.of(samples, Map.of(), Log.SILENT).groups().stream()
                .flatMap(
                    group ->
                        group.stream().map(sample -> sample.id().replace("sp0.9-", "")).distinct()))
        .hasSize(100);
  }

  @Test
  void aTextLosesWhatTellsOfHeldOutUtterances() {
    Example quoted = sample("a", "one two three four five six seven eight nine ten");
    Example copied = sample("b", "this line is in the text");
    Example common = sample("c", "yes");
    Example trained = sample("d", "only a transcript");
    List<Example> all = List.of(quoted, copied, common, trained);
    String text =
        "its neighbour\nthis line is in the text\n"
            + "far away\n".repeat(21)
            + "yes\n"
            + "yes\n"
            + "he said one two three four five six seven eight nine ten\n"
            + "three four five six seven eight\n"
            + "so this line is in the text too\n";
    TrainingTexts texts =
        new TrainingTexts(
            List.of(Corpus.of(ByteInput.of("text", text.getBytes(UTF_8)))),
            all,
            all,
            directory.resolve("all"));

    assertThat(lines(texts.without(Set.of(quoted, copied, common), 1)))
        .containsExactly("far away", "yes", "only a transcript");
    assertThat(lines(texts.without(Set.of(), 1)))
        .hasSize((int) text.lines().count() + 2)
        .containsOnlyOnce("this line is in the text");
  }

  private static List<String> lines(Sentences text) {
    Vocabulary words = new Vocabulary();
    return Stream.of(text.read(words::add))
        .map(sentence -> String.join(" ", words.words(sentence)))
        .toList();
  }

  private static Example sample(String id, String words) {
    return new Example(
        new Transcribed(Segment.whole(Recording.of(id, EMPTY)), new Reference(id, id, new int[0])),
        List.of(words.split(" ", -1)),
        new int[0],
        new int[0],
        words.length() % 3);
  }

  @Test
  void aPhraseThatRecursInTranscriptsAndTextIsFoundForAllOfThem() {
    String phrase = "thank you for calling the help desk of the city";
    List<Example> all =
        IntStream.range(0, 2000).mapToObj(i -> sample("u" + i, phrase + " number " + i)).toList();
    String text = (phrase + " again\n").repeat(20_000) + "something else\n";

    TrainingTexts texts =
        new TrainingTexts(
            List.of(Corpus.of(ByteInput.of("text", text.getBytes(UTF_8)))),
            List.of(),
            all,
            directory.resolve("all"));

    assertThat(lines(texts.without(Set.of(all.get(1234)), 1))).containsExactly("something else");
  }
}
