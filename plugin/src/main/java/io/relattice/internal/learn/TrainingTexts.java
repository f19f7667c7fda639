package io.relattice.internal.learn;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.words.Sentences;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/**
 * The user's text and the transcripts, as text for a model that must not see some utterances. Texts
 * often contain the transcripts, and the documents that those were read from, so such lines are
 * found and left out with their utterances.
 */
final class TrainingTexts {
  private static final int SHARED_RUN = SharedText.SHARED_RUN;
  private static final int SHORTEST_UNIQUE = SharedText.SHORTEST_UNIQUE;

  /** The lines on either side of a transcript that count as its document. */
  private static final int NEIGHBOURS = 20;

  private static final long HASH_BASE = 0x9e3779b97f4a7c15L;

  /** Where a run of {@link #SHORTEST_UNIQUE} words starts in a transcript. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Place(Example sample, int[] wordIds, int start) {}

  /** Lines of the text that tell of an utterance. */
  private record Trace(Example sample, int from, int to) {}

  /**
   * Some words in a row of the text, which are a whole line or else end a transcript or a long run.
   */
  private record Run(IntList wordIds, boolean isLine) {}

  /** The utterances that a run tells of, and the lines that have it. */
  private record Sightings(List<Example> samples, IntList lines) {}

  private final Path file;
  private final List<Example> training;
  private final Map<Long, List<Example>> bySentence = new HashMap<>();
  private final Long2ObjectOpenHashMap<List<Place>> byRun = new Long2ObjectOpenHashMap<>();
  private final Map<Long, Integer> copiesSeen = new HashMap<>();
  private final List<Trace> traces = new ArrayList<>();
  private final Map<Run, Sightings> sightings = new HashMap<>();
  private final Vocabulary words = new Vocabulary();
  private int lines;
  private long tokens;
  private long copies;
  private long fingerprint;

  /**
   * Reads the texts into one file of word ids, less the copies of transcripts.
   *
   * @param all the training utterances, and any that the user held out
   */
  TrainingTexts(List<Sentences> texts, List<Example> training, List<Example> all, Path file) {
    this.file = file;
    this.training = training;
    for (Example sample : texts.isEmpty() ? List.<Example>of() : all) {
      int[] wordIds = sample.words().stream().mapToInt(words::add).toArray();
      bySentence
          .computeIfAbsent(hash(wordIds, 0, wordIds.length), unused -> new ArrayList<>())
          .add(sample);
      for (int start = 0; start + SHORTEST_UNIQUE <= wordIds.length; start++) {
        byRun
            .computeIfAbsent(
                hash(wordIds, start, start + SHORTEST_UNIQUE), unused -> new ArrayList<>(1))
            .add(new Place(sample, wordIds, start));
      }
    }
    OutputFile.write(
        file,
        output -> {
          for (Sentences text : texts) {
            long before = tokens + copies;
            text.forEach(words::add, sentence -> add(sentence, output));
            if (tokens + copies == before) {
              throw text.noText();
            }
          }
        });
  }

  /** Of the user's text, without the transcripts in it. */
  long tokens() {
    return tokens;
  }

  /** How many of the text's lines are transcripts. */
  long copies() {
    return copies;
  }

  long fingerprint() {
    return fingerprint;
  }

  /**
   * A model's text: the user's, and then the transcripts.
   *
   * @param share of the user's text, taken evenly; 0 leaves only the transcripts
   */
  Sentences without(Set<Example> unseen, double share) {
    BitSet leftOut = new BitSet();
    traces.stream()
        .filter(trace -> unseen.contains(trace.sample))
        .forEach(trace -> leftOut.set(trace.from, trace.to));
    sightings.values().stream()
        .filter(seen -> seen.samples.stream().anyMatch(unseen::contains))
        .forEach(seen -> seen.lines.forEach((int line) -> leftOut.set(line)));
    return new Sentences() {
      @Override
      public String name() {
        return "the training text";
      }

      @Override
      public void forEach(ToIntFunction<String> wordIds, Consumer<int[]> action) {
        WordMapping ids = new WordMapping(words, wordIds);
        try (ByteInput input = ByteInput.raw(name(), Files.newInputStream(file), 0, UTF_8)) {
          for (int index = 0; share > 0 && index < lines; index++) {
            int[] sentence = input.readInts(input.readInt());
            if (!leftOut.get(index) && isTaken(index, share)) {
              action.accept(ids.map(sentence));
            }
          }
        } catch (IOException e) {
          throw Failures.reading(file, e);
        }
        training.stream()
            .filter(sample -> !unseen.contains(sample))
            .forEach(sample -> action.accept(sample.words().stream().mapToInt(wordIds).toArray()));
      }
    };
  }

  /** Takes that share of all indexes, evenly. */
  static boolean isTaken(int index, double share) {
    return Math.ceil((index + 1) * share) > Math.ceil(index * share);
  }

  private void add(int[] sentence, ByteOutput output) {
    long whole = hash(sentence, 0, sentence.length);
    List<Example> same = bySentence.getOrDefault(whole, List.of());
    // The transcripts are added to every text, so their copies go: else they would count twice.
    if (!same.isEmpty()
        && (copiesSeen.merge(whole, 1, Integer::sum) <= same.size()
            || sentence.length >= SHORTEST_UNIQUE)) {
      copies++;
      if (same.size() == 1 && sentence.length >= SHORTEST_UNIQUE) {
        traces.add(new Trace(same.get(0), Math.max(0, lines - NEIGHBOURS), lines + NEIGHBOURS));
      }
      return;
    }
    for (int start = 0; start + SHORTEST_UNIQUE <= sentence.length; start++) {
      List<Place> places =
          byRun.getOrDefault(hash(sentence, start, start + SHORTEST_UNIQUE), List.of());
      for (int end = start + SHORTEST_UNIQUE;
          !places.isEmpty() && end <= Math.min(sentence.length, start + SHARED_RUN);
          end++) {
        Run run =
            new Run(new IntArrayList(sentence, start, end - start), end - start == sentence.length);
        Sightings seen =
            sightings.computeIfAbsent(
                run, unused -> new Sightings(tellingOf(run, places), new IntArrayList(0)));
        if (!seen.samples.isEmpty()) {
          seen.lines.add(lines);
        }
      }
    }
    output.writeInt(sentence.length).writeInts(sentence);
    fingerprint = HASH_BASE * fingerprint + words.words(sentence).hashCode();
    lines++;
    tokens += sentence.length + 1;
  }

  /** The two may be cut into sentences differently, so that one lies within the other. */
  private static List<Example> tellingOf(Run run, List<Place> places) {
    int[] wordIds = run.wordIds.toIntArray();
    int length = wordIds.length;
    return places.stream()
        .filter(place -> run.isLine || length == SHARED_RUN || length == place.wordIds.length)
        .filter(
            place ->
                Arrays.equals(
                    wordIds,
                    0,
                    length,
                    place.wordIds,
                    place.start,
                    Math.min(place.wordIds.length, place.start + length)))
        .map(Place::sample)
        .toList();
  }

  private static long hash(int[] wordIds, int from, int to) {
    long hash = 0;
    for (int i = from; i < to; i++) {
      hash = Long.rotateLeft(hash + wordIds[i], 31) * HASH_BASE;
    }
    return hash;
  }
}
