package io.relattice.internal.trainingdata;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.corrections.NgramFeatures;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.References;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.references.TranscriptOptions;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.BruteForce;
import io.relattice.testing.RandomLattices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** Random lattices with references, as blocks and spelled out for brute force. */
public final class RandomCorpus {
  public static final CostScales SCALES = new CostScales(0.1, 0);

  /** A word sequence of a lattice, at its cheapest. */
  public record Candidate(List<String> words, double cost, int errors) {
    /** Each n-gram that ends after the sentence start, as often as it occurs. */
    public List<List<String>> ngrams(int order) {
      List<String> marked =
          Stream.of(List.of("<s>"), words, List.of("</s>")).flatMap(List::stream).toList();
      List<List<String>> ngrams = new ArrayList<>();
      for (int to = 2; to <= marked.size(); to++) {
        for (int from = Math.max(0, to - order); from < to; from++) {
          ngrams.add(marked.subList(from, to));
        }
      }
      return ngrams;
    }
  }

  public final Vocabulary words = RandomLattices.words(3);
  public final NgramTokens tokens = new NgramTokens(words, Set.of());
  public final List<Utterance> utterances = new ArrayList<>();
  public final List<Transcribed> samples;
  public final ErrorCounter counter;

  public RandomCorpus(Random random, int count, int mostStates) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < count; i++) {
      utterances.add(new Utterance("u" + i, RandomLattices.of(random, words, mostStates)));
      text.append(
          "u"
              + i
              + " "
              + String.join(" ", words.words(RandomLattices.sentence(random, words, 5)))
              + "\n");
    }
    References references = references(text.toString(), words);
    counter = references.counter();
    samples = join(references, utterances);
  }

  public static List<Transcribed> join(References references, List<Utterance> utterances) {
    return references
        .whole(
            Source.of(
                utterances.stream().map(each -> Recording.of(each.id(), each.lattice())).toList()))
        .toList();
  }

  public static References references(String text, Vocabulary words) {
    return References.read(
        TranscriptSource.of(ByteInput.of("text", text.getBytes(UTF_8))),
        TranscriptOptions.of(words));
  }

  /** Every lattice's candidates, the oracle first. */
  public List<List<Candidate>> candidates(int mostPerLattice) {
    return samples.stream().map(sample -> candidates(sample, mostPerLattice)).toList();
  }

  public LatticeBlock block(OptionalInt nbest, boolean forCrf) {
    BlockBuilder builder = new BlockBuilder();
    samples.forEach(
        sample ->
            builder.add(
                new Preparation(tokens, counter, nbest, forCrf).example(sample, SCALES).block()));
    return builder.build();
  }

  public List<String> spell(NgramFeatures features, int ngram) {
    return Arrays.stream(features.tokens(ngram)).mapToObj(tokens::word).toList();
  }

  private List<Candidate> candidates(Transcribed sample, int most) {
    List<String> reference = counter.referenceWords().words(sample.reference().marked());
    return BruteForce.bestCosts(sample.utterance().lattice(), SCALES).entrySet().stream()
        .map(
            entry ->
                new Candidate(
                    entry.getKey(),
                    entry.getValue(),
                    BruteForce.editDistance(reference, entry.getKey())))
        .sorted(Comparator.comparingDouble(Candidate::cost))
        .limit(most)
        .sorted(Comparator.comparingInt(Candidate::errors))
        .toList();
  }
}
