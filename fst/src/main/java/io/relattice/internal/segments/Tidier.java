package io.relattice.internal.segments;

import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Applies a {@link Tidying} to the segments of a recording. Thread-safe. */
final class Tidier {
  /**
   * A recording's segments with fewer or other words.
   *
   * @param places for each segment of one hypothesis, where its words stood; null if that is where
   *     they are
   * @param loops for each segment, the places of the words that a loop had; any place for a list
   *     with one
   */
  record Tidied(List<SourceSegment> segments, List<int @Nullable []> places, List<BitSet> loops) {
    int placeOf(int segment, int word) {
      int[] own = places.get(segment);
      return own == null ? word : own[word];
    }
  }

  /**
   * For each of some words the word that takes its place, or epsilon, and the last word whose time
   * that has.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Result(int[] wordIds, int[] lasts, BitSet loops) {}

  private static final int MOST_DICTATED = 16;
  private static final Pattern DIGIT =
      Pattern.compile("(?i)\\d|zero|oh|one|two|three|four|five|six|seven|eight|nine");

  private final Tidying tidying;
  private final Vocabulary words;
  private final WordMapping compared;
  private final WordMapping shortened;

  Tidier(Tidying tidying, Vocabulary words) {
    this.tidying = tidying;
    this.words = words;
    Vocabulary keys = new Vocabulary();
    compared =
        new WordMapping(
            words, word -> keys.add("=" + String.join(" ", Normalization.LOOSE.words(word))));
    shortened = new WordMapping(words, word -> words.add(LoopFinder.endedWithin(word)));
  }

  static Tidied untouched(List<SourceSegment> segments) {
    return new Tidied(segments, Collections.nCopies(segments.size(), null), List.of());
  }

  /** What is tidied may run through several segments of one speaker. */
  Tidied tidy(List<SourceSegment> sources) {
    Tidied tidied = new Tidied(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int from = 0, to; from < sources.size(); from = to) {
      SourceSegment first = sources.get(from);
      to = from + 1;
      while (first.isLone()
          && to < sources.size()
          && sources.get(to).isLone()
          && sources.get(to).place().speaker().equals(first.place().speaker())) {
        to++;
      }
      if (first.isLone()) {
        tidyTurn(sources.subList(from, to), tidied);
      } else {
        tidyList(first, tidied);
      }
    }
    return tidied;
  }

  private void tidyList(SourceSegment source, Tidied tidied) {
    List<NbestList.Row> rows = new ArrayList<>();
    BitSet loops = new BitSet();
    for (NbestList.Row row : source.hypotheses().rows()) {
      Result result = resultOf(row.wordIds(), new BitSet());
      loops.set(0, loops.get(0) || (rows.isEmpty() && !result.loops.isEmpty()));
      rows.add(rowOf(row, result, 0, placesLeft(result, 0, row.wordIds().length)));
    }
    add(source, rows, null, loops, tidied);
  }

  private void tidyTurn(List<SourceSegment> turn, Tidied tidied) {
    IntArrayList all = new IntArrayList();
    BitSet ends = new BitSet();
    for (SourceSegment source : turn) {
      all.addElements(all.size(), source.firstWordIds());
      ends.set(all.size(), source.firstWordIds().length > 1 || ends.get(all.size()));
    }
    Result result = resultOf(all.toIntArray(), ends);
    int start = 0;
    for (SourceSegment source : turn) {
      int count = source.firstWordIds().length;
      int[] places = placesLeft(result, start, count);
      add(
          source,
          List.of(rowOf(source.hypotheses().rows().get(0), result, start, places)),
          places,
          result.loops.get(start, start + count),
          tidied);
      start += count;
    }
  }

  private Result resultOf(int[] heard, BitSet ends) {
    Result result =
        new Result(
            tidying.endsLoops() ? shortened.map(heard) : heard.clone(),
            IntStream.range(0, heard.length).toArray(),
            new BitSet());
    if (tidying.endsLoops()) {
      LoopFinder.inWords(keysOf(heard), ends).stream()
          .forEach(place -> result.wordIds[place] = Vocabulary.EPSILON);
      IntStream.range(0, heard.length)
          .filter(place -> result.wordIds[place] != heard[place])
          .forEach(result.loops::set);
    }
    if (tidying.numbers() != NumberStyle.WORDS) {
      reword(result, tokens -> SpokenNumbers.in(tokens, tidying.numbers()));
    }
    if (tidying.joinsLetters()) {
      reword(result, SpelledLetters::in);
    }
    return result;
  }

  /**
   * People dictate a digit many times over, so each counts as another word until there are very
   * many.
   */
  private int[] keysOf(int[] heard) {
    int[] keys = compared.map(heard);
    for (int from = 0, to; from < keys.length; from = to) {
      to = from + 1;
      while (to < keys.length && keys[to] == keys[from]) {
        to++;
      }
      if (to - from > 1
          && to - from <= MOST_DICTATED
          && DIGIT.matcher(Punctuation.bare(words.word(heard[from]))).matches()) {
        for (int i = from; i < to; i++) {
          keys[i] = -1 - i;
        }
      }
    }
    return keys;
  }

  private void reword(Result result, Function<List<String>, List<Rewording>> finder) {
    int[] places = placesLeft(result, 0, result.wordIds.length);
    for (Rewording found :
        finder.apply(
            Arrays.stream(places).mapToObj(place -> words.word(result.wordIds[place])).toList())) {
      for (int i = found.from(); i < found.to(); i++) {
        result.wordIds[places[i]] =
            i - found.from() < found.tokens().size()
                ? words.add(found.tokens().get(i - found.from()))
                : Vocabulary.EPSILON;
      }
      result.lasts[places[found.from() + found.tokens().size() - 1]] = places[found.to() - 1];
    }
  }

  /** Counted from {@code start}. */
  private static int[] placesLeft(Result result, int start, int count) {
    return IntStream.range(0, count)
        .filter(place -> result.wordIds[start + place] != Vocabulary.EPSILON)
        .toArray();
  }

  private static NbestList.Row rowOf(NbestList.Row row, Result result, int start, int[] places) {
    return row.only(
        places,
        Arrays.stream(places)
            .map(place -> Math.min(row.wordIds().length - 1, result.lasts[start + place] - start))
            .toArray(),
        Arrays.stream(places).map(place -> result.wordIds[start + place]).toArray());
  }

  private static void add(
      SourceSegment source,
      List<NbestList.Row> rows,
      int @Nullable [] places,
      BitSet loops,
      Tidied tidied) {
    tidied.segments.add(new SourceSegment(source.hypotheses().with(rows), source.place()));
    tidied.places.add(places);
    tidied.loops.add(loops);
  }
}
