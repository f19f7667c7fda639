package io.relattice.internal.json;

import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.ListLattices;
import io.relattice.internal.format.TimedText;
import io.relattice.internal.json.JsonLayout.Field;
import io.relattice.internal.words.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The hypotheses of one record, found by its layout: a list for each stretch of each channel. */
final class RecordParts {
  /** A part of the record, and its hypotheses. */
  private record Stretch(@Nullable Object part, List<Passage> ranked) {
    String text() {
      return ranked.isEmpty() ? "" : ranked.get(0).text;
    }
  }

  /** Enough letters to see past the marks that a segment opens with. */
  private static final int LOOKED_AHEAD = 8;

  private final RecordFields fields;
  private final JsonLayout layout;
  private final ListLattices lists;
  final List<Part> parts = new ArrayList<>();

  /** Whether a segment's time had to be shared among its words. */
  boolean spreadsTimes;

  RecordParts(RecordFields fields, ListLattices lists) {
    this.fields = fields;
    this.lists = lists;
    layout = fields.layout;
    Map<String, List<Stretch>> channels = channels();
    channels.forEach((channel, stretches) -> add(channel, stretches, channels.size() == 1));
  }

  private void add(String channel, List<Stretch> stretches, boolean isOnlyChannel) {
    List<String> texts = new ArrayList<>(stretches.size());
    List<List<?>> ownWords = new ArrayList<>(stretches.size());
    for (Stretch stretch : stretches) {
      texts.add(stretch.text());
      ownWords.add(stretch.ranked.isEmpty() ? List.of() : stretch.ranked.get(0).words);
    }
    List<List<?>> words = WordTimes.wordsOfEach(fields, texts, ownWords, isOnlyChannel);
    List<List<Alternative>> ranked =
        layout.has(Field.LIST) ? listed(stretches, words) : joined(stretches, words);
    WordTimes.putInOrder(fields, ranked);
    SpeakerTurns turns = new SpeakerTurns(fields);
    for (int i = 0; i < ranked.size(); i++) {
      Stretch stretch = stretches.get(i);
      String speaker = turns.speakerOf(stretch.part);
      Part part = new Part(ranked.get(i), stretch.ranked, fields.record.line(), channel, speaker);
      turns.cut(part, words.get(i), parts);
    }
  }

  private Map<String, List<Stretch>> channels() {
    Object record = fields.record.value();
    List<?> found =
        layout.has(Field.PARTS)
            ? fields.items(Field.PARTS, record)
            : Collections.singletonList(record);
    Map<String, List<Stretch>> channels = new LinkedHashMap<>();
    String channel = "";
    for (int i = 0; i < found.size(); i++) {
      Object part = found.get(i);
      String own =
          layout.is(JsonLayouts.DEEPGRAM) ? Integer.toString(i) : layout.label(Field.CHANNEL, part);
      channel = own.isEmpty() ? channel : own;
      if (layout.has(Field.TEXT)) {
        channels
            .computeIfAbsent(channel, unused -> new ArrayList<>())
            .add(new Stretch(part, passages(part)));
      } else {
        wordsByChannel(part, channel)
            .forEach(
                (name, words) ->
                    channels
                        .computeIfAbsent(name, unused -> new ArrayList<>())
                        .add(new Stretch(part, List.of(new Passage(fields, part, part, words)))));
      }
    }
    return channels;
  }

  private Map<String, List<Object>> wordsByChannel(@Nullable Object part, String partChannel) {
    Map<String, List<Object>> channels = new LinkedHashMap<>();
    String channel = partChannel;
    for (Object word : fields.words(part)) {
      String own = layout.label(Field.CHANNEL, word);
      channel = own.isEmpty() ? channel : own;
      channels.computeIfAbsent(channel, unused -> new ArrayList<>()).add(word);
    }
    return channels.isEmpty() ? Map.of(channel, List.of()) : channels;
  }

  private List<Passage> passages(@Nullable Object part) {
    // Azure's simple answer has its text where the detailed one has a list.
    List<?> hypotheses =
        !layout.has(Field.LIST) || (layout.isResponse() && layout.find(Field.LIST, part) == null)
            ? Collections.singletonList(part)
            : fields.items(Field.LIST, part);
    List<Passage> ranked = new ArrayList<>(hypotheses.size());
    for (Object hypothesis : hypotheses) {
      List<?> words = fields.words(hypothesis);
      ranked.add(
          new Passage(
              fields,
              part,
              hypothesis,
              words.isEmpty() && ranked.isEmpty() ? fields.words(part) : words));
    }
    return ranked;
  }

  private List<List<Alternative>> listed(List<Stretch> stretches, List<List<?>> words) {
    double[] spans = spans(stretches);
    List<List<Alternative>> all = new ArrayList<>(stretches.size());
    for (int i = 0; i < stretches.size(); i++) {
      Stretch stretch = stretches.get(i);
      double[] costs =
          fields.costs(
              stretch.ranked.stream().map(passage -> passage.hypothesis).toList(), stretch.part);
      List<Alternative> ranked = new ArrayList<>(costs.length);
      TimedText best = new TimedText();
      for (Passage passage : stretch.ranked) {
        TimedText own =
            WordTimes.of(
                passage,
                ranked.isEmpty() ? words.get(i) : passage.words,
                spans[2 * i],
                spans[2 * i + 1]);
        if (own.isEmpty() && ranked.isEmpty()) {
          spread(passage.text, spans[2 * i], spans[2 * i + 1], own);
        }
        // Often only the first hypothesis has times, and the others borrow them.
        best = best.isEmpty() ? own : best;
        ranked.add(
            (own.isEmpty() ? best : own).timed(lists.split(passage.text), costs[ranked.size()]));
      }
      all.add(ranked);
    }
    return all;
  }

  /**
   * Without alternatives, a word may go on in the next segment. It belongs to the one in which it
   * starts, and a silent segment's cost goes to a neighbour.
   */
  private List<List<Alternative>> joined(List<Stretch> stretches, List<List<?>> words) {
    if (stretches.size() == 1 && !layout.isResponse() && words.get(0).isEmpty()) {
      // A manifest has millions of these, with nothing to join or to time.
      Stretch only = stretches.get(0);
      return List.of(List.of(new Alternative(lists.split(only.text()), costOf(only))));
    }
    double[] spans = spans(stretches);
    TimedText times = new TimedText();
    for (int i = 0; i < stretches.size(); i++) {
      Passage passage = stretches.get(i).ranked.get(0);
      TimedText pieces = WordTimes.of(passage, words.get(i), spans[2 * i], spans[2 * i + 1]);
      if (pieces.isEmpty()) {
        spread(passage.text, spans[2 * i], spans[2 * i + 1], times);
      } else {
        times.addMatched(passage.text, pieces);
      }
    }
    String text =
        SegmentJoin.of(fields, stretches.stream().map(each -> each.ranked.get(0)).toList());
    Alternative all = times.timed(partedAtSegments(lists.split(text), stretches), Double.NaN);
    int[] ends = new int[stretches.size()];
    double[] costs = new double[ends.length];
    Arrays.fill(costs, Double.NaN);
    for (int i = 0, to = 0, letters = 0, payer = 0; i < ends.length; i++) {
      int from = to;
      letters += Spelling.printed(stretches.get(i).text()).length();
      while (to < all.words().size() && (letters > 0 || i == ends.length - 1)) {
        letters -= Spelling.printed(all.words().get(to++)).length();
      }
      ends[i] = to;
      if (to > from) {
        costs[i] = from == 0 ? costs[payer] : Double.NaN;
        costs[payer] = from == 0 && payer < i ? Double.NaN : costs[payer];
        payer = i;
      }
      double own = costOf(stretches.get(i));
      costs[payer] =
          Double.isNaN(costs[payer]) ? own : Double.isNaN(own) ? costs[payer] : costs[payer] + own;
    }
    return IntStream.range(0, ends.length)
        .mapToObj(i -> List.of(all.slice(i == 0 ? 0 : ends[i - 1], ends[i], costs[i])))
        .toList();
  }

  /** Text without spaces would else be one word, through all segments and speakers. */
  private static List<String> partedAtSegments(List<String> tokens, List<Stretch> stretches) {
    BitSet ends = new BitSet();
    int letters = 0;
    for (Stretch stretch : stretches) {
      letters += Spelling.printed(stretch.text()).length();
      ends.set(letters);
    }
    List<String> parted = new ArrayList<>();
    int start = 0;
    for (String token : tokens) {
      int from = 0;
      for (int to = ends.nextSetBit(start + 1) - start;
          to > 0 && to < token.length();
          to = ends.nextSetBit(start + to + 1) - start) {
        if (Spaces.runOn(
            token.substring(from, to),
            token.substring(to, Math.min(token.length(), to + LOOKED_AHEAD)))) {
          parted.add(token.substring(from, to));
          from = to;
        }
      }
      parted.add(token.substring(from));
      start += Spelling.printed(token).length();
    }
    return parted;
  }

  private double costOf(Stretch stretch) {
    return fields.costs(Collections.singletonList(stretch.part), null)[0];
  }

  /** The start and end of each. In a user's own record without a list, those may mean anything. */
  private double[] spans(List<Stretch> stretches) {
    boolean areTimes = layout.isResponse() || layout.has(Field.LIST);
    double[] spans =
        fields.spans(
            stretches.stream()
                .map(each -> areTimes && each.part instanceof Map ? each.part : null)
                .toList());
    if (spans.length > 2 || !Double.isNaN(spans[0] + spans[1])) {
      fields.mend(spans, Double.NaN, Double.NaN);
    }
    return spans;
  }

  private void spread(String text, double start, double end, TimedText times) {
    if (!Double.isNaN(start + end) || !times.isEmpty()) {
      times.add(text, start, end, Double.NaN);
      spreadsTimes |= text.strip().contains(" ");
    }
  }
}
