package io.relattice.internal.tune;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.description.Additions;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.references.References;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.references.TranscriptOptions;
import io.relattice.internal.references.Transcripts;
import io.relattice.internal.rescore.Decision;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.search.NBest;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import io.relattice.testing.RandomLattices;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TunerTest {
  @Test
  void scoresEachSentenceOnceAndReportsWhatDecodingGives() {
    Random random = new Random(1);
    Vocabulary words = RandomLattices.words(5);
    List<Recording> recordings = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 40; i++) {
      // A word of its own at the start keeps each utterance's sentences apart from the others'.
      Lattice lattice = RandomLattices.of(random, RandomLattices.words(5), 15);
      Utterance utterance = new Utterance("u" + i, after(words.add("start" + i), lattice, words));
      List<LatticePath> paths = NBest.of(utterance.lattice(), new CostScales(0.1, 0), 50);
      text.append(
          Transcripts.line(
              utterance.id(),
              words,
              Collections.min(paths, Comparator.comparingDouble(path -> trueCost(path.wordIds())))
                  .wordIds()));
      recordings.add(Recording.of(utterance.id(), utterance.lattice()));
    }
    References references =
        References.read(
            TranscriptSource.of(ByteInput.of("text", text.toString().getBytes(UTF_8))),
            TranscriptOptions.of(words));
    List<Transcribed> samples = references.whole(Source.of(recordings)).toList();
    List<List<String>> asked = new ArrayList<>();
    SentenceModel model =
        new SentenceModel() {
          @Override
          public int wordId(String word) {
            return words.idOf(word);
          }

          @Override
          public double[] costs(int[][] sentences) {
            Arrays.stream(sentences).map(words::words).forEach(asked::add);
            return Arrays.stream(sentences).mapToDouble(TunerTest::trueCost).toArray();
          }
        };
    PassDescription.Loader loader =
        given -> new WeightedModel("model", model, given.weight().orElse(1));
    PassDescription given =
        new PassDescription(
            OptionalDouble.empty(),
            OptionalDouble.empty(),
            List.of(new ModelArgument(Path.of("model"), OptionalDouble.of(-0.1))),
            Map.of(),
            OptionalInt.of(5),
            List.of(),
            OptionalDouble.empty(),
            OptionalInt.empty(),
            Map.of(),
            Decision.DEFAULT,
            Normalization.NONE,
            Additions.NONE);

    Tuner.Result result =
        new Tuner(
                samples,
                references.counter(),
                given,
                loader,
                new Tuner.Options(1, 1, false, Log.SILENT))
            .run();

    assertThat(asked).doesNotHaveDuplicates();
    assertThat(result.rounds()).isGreaterThan(1);
    assertThat(result.after().errors().errors()).isLessThan(result.before().errors().errors());
    SecondPass pass = new SecondPass(result.after().weights().load(loader), words);
    assertThat(
            samples.stream()
                .map(sample -> pass.on(sample.utterance()).chosenWordIds())
                .toArray(int[][]::new))
        .isDeepEqualTo(result.after().words());
  }

  private static double trueCost(int[] sentence) {
    return Arrays.stream(sentence).skip(1).mapToDouble(wordId -> wordId - 2.7).sum();
  }

  private static Lattice after(int firstWordId, Lattice rest, Vocabulary words) {
    LatticeBuilder builder = new LatticeBuilder(words).addArc(0, 1, firstWordId, 0, 0);
    for (int state = 0; state < rest.stateCount(); state++) {
      builder.setFinal(state + 1, rest.finalGraphCost(state), rest.finalAcousticCost(state));
      for (int arc = rest.firstArc(state); arc < rest.firstArc(state + 1); arc++) {
        builder.addArc(
            state + 1,
            rest.target(arc) + 1,
            rest.wordId(arc),
            rest.graphCost(arc),
            rest.acousticCost(arc));
      }
    }
    return builder.build();
  }
}
