package io.relattice.internal.format;

import io.relattice.internal.io.LineReader;
import io.relattice.internal.io.WordCache;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.utterance.Markup;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.words.Spaces;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Makes recordings of the hypotheses or transcripts that a file holds. */
public final class ListLattices {
  private final ArcWords words;
  private final WordCache fieldCodes = new WordCache(this::codeOf);
  // A field with a space from beyond ASCII is several words. Its code is the complement of its
  // index.
  private final List<int[]> splitFields = new ArrayList<>();
  private final IntArrayList lineWords = new IntArrayList();

  public ListLattices(ReadOptions options) {
    words = new ArcWords(options);
  }

  public Vocabulary vocabulary() {
    return words.vocabulary();
  }

  /** The words between the spaces of a text. */
  public List<String> split(String text) {
    return Spaces.split(text, words.vocabulary());
  }

  /** The ids of some words, without fillers. */
  public int[] wordIds(List<String> spelled) {
    return spelled.stream()
        .mapToInt(words::ofWord)
        .filter(wordId -> wordId != Vocabulary.EPSILON)
        .toArray();
  }

  /** The same for a line from a field on. It makes a string only of a word that is new. */
  public int[] wordIds(LineReader line, int firstField) {
    lineWords.clear();
    for (int field = firstField; field < line.fieldCount(); field++) {
      int code = fieldCodes.idOf(line, field);
      if (code < 0) {
        lineWords.addElements(lineWords.size(), splitFields.get(~code));
      } else if (code != Vocabulary.EPSILON) {
        lineWords.add(code);
      }
    }
    return lineWords.toIntArray();
  }

  /** From one list, in the order of its ranks. */
  public Recording of(String id, List<Alternative> ranked) {
    return of(Recording.Name.stated(id), List.of(segment(ranked, SourceSegment.Place.UNKNOWN)));
  }

  public Recording of(Recording.Name name, List<SourceSegment> segments) {
    return Recording.of(name, words.vocabulary(), segments);
  }

  /** One hypothesis without a score. */
  public SourceSegment segment(int[] wordIds, SourceSegment.Place place) {
    return new SourceSegment(NbestList.of(words.vocabulary(), wordIds), place);
  }

  /** A transcript with sclite's {@link Markup}, whose hypothesis is its first reading. */
  public SourceSegment markedSegment(int[] marked, SourceSegment.Place place, boolean ignored) {
    return new SourceSegment(
        NbestList.of(words.vocabulary(), Markup.firstReading(marked)), place, marked, ignored);
  }

  /** Without a score, probability falls as 1 / rank from the last hypothesis that has one. */
  public SourceSegment segment(List<Alternative> ranked, SourceSegment.Place place) {
    List<NbestList.Row> rows = new ArrayList<>(ranked.size());
    double cost = 0;
    for (Alternative alternative : ranked) {
      int rank = rows.size() + 1;
      cost =
          Double.isNaN(alternative.graphCost())
              ? cost + Math.log(rank / Math.max(1.0, rank - 1))
              : alternative.graphCost();
      rows.add(row(alternative, rank, cost));
    }
    return new SourceSegment(new NbestList(words.vocabulary(), List.of(), rows), place);
  }

  private int codeOf(String field) {
    List<String> parts = split(field);
    if (parts.size() == 1) {
      return words.ofWord(parts.get(0));
    }
    splitFields.add(wordIds(parts));
    return ~(splitFields.size() - 1);
  }

  private NbestList.Row row(Alternative alternative, int rank, double cost) {
    int[] wordIds = new int[alternative.words().size()];
    float[] times = alternative.times().clone();
    float[] confidences = alternative.confidences().clone();
    int kept = 0;
    for (int i = 0; i < wordIds.length; i++) {
      wordIds[kept] = words.ofWord(alternative.words().get(i));
      if (times.length > 0) {
        System.arraycopy(times, 2 * i, times, 2 * kept, 2);
        confidences[kept] = confidences[i];
      }
      kept += wordIds[kept] == Vocabulary.EPSILON ? 0 : 1;
    }
    int timed = times.length > 0 ? kept : 0;
    return new NbestList.Row(
        rank,
        Arrays.copyOf(wordIds, kept),
        cost,
        (float) alternative.acousticCost(),
        NbestList.NO_SCORES,
        Arrays.copyOf(times, 2 * timed),
        Arrays.copyOf(confidences, timed));
  }
}
