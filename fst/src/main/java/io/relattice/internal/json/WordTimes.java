package io.relattice.internal.json;

import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.TimedText;
import io.relattice.internal.json.JsonLayout.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the times of a record's listed words, and keeps bad ones from spoiling the rest. */
final class WordTimes {
  private WordTimes() {}

  /** Empty if no word has a time. The bounds are those of the segment, or NaN. */
  static TimedText of(Passage passage, List<?> listed, double earliest, double latest) {
    TimedText timed = new TimedText();
    if (listed.isEmpty()) {
      return timed;
    }
    RecordFields fields = passage.fields;
    JsonLayout layout = fields.layout;
    List<?> words;
    double[] times;
    if (layout.find(Field.START, passage.hypothesis) instanceof List<?> starts
        && layout.find(Field.WORDS, passage.hypothesis) instanceof List<?> tokens
        && starts.size() == tokens.size()) {
      words = tokens;
      times = spansBeside(passage, starts);
    } else {
      // A mark without a time takes no share of a gap.
      words =
          listed.stream()
              .filter(word -> !TimedText.lettersOf(layout.spelling(word)).isEmpty())
              .toList();
      times = fields.spans(words);
      if (IntStream.range(0, words.size()).allMatch(word -> Double.isNaN(times[2 * word + 1]))) {
        return timed;
      } else if (Double.isNaN(earliest)
          && layout.find(Field.START, words.get(0)) == null
          && !Double.isNaN(times[1])) {
        // Google leaves out a start of 0.
        times[0] = 0;
      }
    }
    if (fields.mend(times, earliest, latest)) {
      for (int i = 0; i < words.size(); i++) {
        timed.add(
            Spelling.withoutTags(layout.spelling(words.get(i))),
            times[2 * i],
            times[2 * i + 1],
            JsonTimes.number(layout.find(Field.WORD_CONFIDENCE, words.get(i))));
      }
    }
    return timed;
  }

  /** sherpa-onnx lists the starts beside the tokens. Without durations, each lasts to the next. */
  private static double[] spansBeside(Passage passage, List<?> starts) {
    RecordFields fields = passage.fields;
    List<?> durations =
        fields.layout.find(Field.DURATION, passage.hypothesis) instanceof List<?> some
            ? some
            : List.of();
    double[] times = new double[2 * starts.size()];
    for (int i = 0; i < starts.size(); i++) {
      times[2 * i] = fields.seconds(starts.get(i));
      times[2 * i + 1] =
          times[2 * i] + fields.seconds(i < durations.size() ? durations.get(i) : null);
    }
    return times;
  }

  /**
   * The listed words of a whole record, if it has such a list. With speakers, Google's last result
   * lists the words of all; without, only its own.
   */
  static List<?> wordsOfAll(RecordFields fields) {
    JsonLayout layout = fields.layout;
    if (!(layout.find(Field.ALL_WORDS, fields.record.value()) instanceof List<?> words)) {
      return List.of();
    } else if (layout.has(Field.LIST)
        && layout.find(Field.PARTS, fields.record.value()) instanceof List<?> parts
        && layout.find(Field.LIST, parts.get(parts.size() - 1)) instanceof List<?> last) {
      int letters =
          words.stream()
              .mapToInt(word -> TimedText.lettersOf(layout.spelling(word)).length())
              .sum();
      return hasSpeakers(layout, words)
              && letters > TimedText.lettersOf(fields.text(last.get(0))).length()
          ? words
          : List.of();
    }
    return words;
  }

  /** For each text its own listed words, or its share of the record's where those tell more. */
  static List<List<?>> wordsOfEach(
      RecordFields fields, List<String> texts, List<List<?>> own, boolean isOnlyChannel) {
    List<?> all = isOnlyChannel ? wordsOfAll(fields) : List.of();
    if (all.isEmpty()
        || (!hasSpeakers(fields.layout, all) && own.stream().anyMatch(words -> !words.isEmpty()))) {
      return own;
    }
    int[] owners = TextMatch.pieces(all.stream().map(fields.layout::spelling).toList(), texts);
    List<List<?>> shares = new ArrayList<>(texts.size());
    for (int text = 0, to = 0; text < texts.size(); text++) {
      int from = to;
      while (to < owners.length && owners[to] <= text) {
        to++;
      }
      shares.add(all.subList(from, to));
    }
    return shares;
  }

  private static boolean hasSpeakers(JsonLayout layout, List<?> words) {
    return words.stream().anyMatch(word -> layout.find(Field.SPEAKER, word) != null);
  }

  /** Mends the first hypotheses of a channel's lists, and ends the others where the next starts. */
  static void putInOrder(RecordFields fields, List<List<Alternative>> lists) {
    if (lists.size() < 2) {
      return;
    }
    List<float[]> firsts =
        lists.stream().filter(list -> !list.isEmpty()).map(list -> list.get(0).times()).toList();
    double[] times =
        firsts.stream()
            .flatMapToDouble(own -> IntStream.range(0, own.length).mapToDouble(i -> own[i]))
            .toArray();
    fields.mend(times, Double.NaN, Double.NaN);
    int at = 0;
    for (float[] own : firsts) {
      for (int i = 0; i < own.length; i++) {
        own[i] = (float) times[at++];
      }
    }
    float nextStart = Float.POSITIVE_INFINITY;
    for (int i = lists.size() - 1; i >= 0 && fields.layout.isResponse(); i--) {
      List<Alternative> list = lists.get(i);
      float[] first = list.isEmpty() ? new float[0] : list.get(0).times();
      if (first.length > 0) {
        for (int rank = 1; rank < list.size(); rank++) {
          list.set(
              rank,
              endedAt(
                  list.get(rank),
                  Math.max(nextStart, first[first.length - 1]),
                  first[first.length - 1]));
        }
        nextStart = first[0];
      }
    }
  }

  /** AWS has alternatives that go on with the words of the next segment. */
  private static Alternative endedAt(Alternative alternative, float limit, float firstEnd) {
    float[] times = alternative.times();
    int count = times.length / 2;
    while (count > 0 && times[2 * count - 2] >= limit && times[2 * count - 1] > firstEnd) {
      count--;
    }
    for (int i = 0; i < times.length; i++) {
      times[i] = Math.min(times[i], limit);
    }
    return times.length == 0 ? alternative : alternative.slice(0, count, alternative.graphCost());
  }
}
