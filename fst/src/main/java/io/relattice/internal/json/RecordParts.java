package io.relattice.internal.json;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.ListLattices;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.format.TimedText;
import io.relattice.internal.io.Limits;
import io.relattice.internal.json.JsonLayout.Field;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.SourceSegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The hypotheses of one record, found by its layout: a list for each stretch of the recording. */
final class RecordParts {
  private static final Pattern CONTROL_TOKEN = Pattern.compile("\\[_\\w+]|<\\|.*\\|>");

  /** The hypotheses of one stretch, in the order of their ranks. */
  record Part(List<Alternative> ranked, SourceSegment.Place place) {
    Part plus(Part later) {
      return new Part(Stream.concat(ranked.stream(), later.ranked.stream()).toList(), place);
    }
  }

  private final long line;
  private final JsonLayout layout;
  private final ListLattices lists;
  private final Function<String, RelatticeException> error;
  final List<Part> parts = new ArrayList<>();
  ScoreKind scoreKind = ScoreKind.NONE;

  /** Whether a segment's time had to be shared among its words. */
  boolean spreadsTimes;

  /** Of its first word and its last; NaN without times. */
  float start = Float.NaN;

  float end = Float.NaN;

  RecordParts(
      JsonRecord source,
      JsonLayout layout,
      ListLattices lists,
      Function<String, RelatticeException> error) {
    Object record = source.value();
    line = source.line();
    this.layout = layout;
    this.lists = lists;
    this.error = error;
    List<?> found =
        layout.paths().containsKey(Field.PARTS)
            ? items(Field.PARTS, record)
            : Collections.singletonList(record);
    if (layout.paths().containsKey(Field.LIST)) {
      found.forEach(this::addList);
    } else {
      addJoined(found, record);
    }
  }

  private void addList(@Nullable Object part) {
    // Azure's simple answer has its text where the detailed one has a list.
    List<?> items =
        layout.isResponse() && layout.find(Field.LIST, part) == null
            ? Collections.singletonList(part)
            : items(Field.LIST, part);
    List<Alternative> ranked = new ArrayList<>(items.size());
    double[] costs = costs(items, part);
    TimedText best = new TimedText();
    for (int i = 0; i < costs.length; i++) {
      String text = text(items.get(i));
      TimedText own = new TimedText();
      // Often only the first hypothesis has times, and the others borrow them.
      if (!addWords(items.get(i), own) && i == 0 && !addWords(part, own)) {
        addSegment(part, text, own);
      }
      best = best.isEmpty() ? own : best;
      ranked.add((own.isEmpty() ? best : own).timed(lists.split(text), costs[i]));
    }
    add(ranked, part);
    noteTimes(best);
  }

  /** Whisper starts each word with a space, so there a segment without one goes on with a word. */
  private void addJoined(List<?> segments, @Nullable Object record) {
    StringBuilder joined = new StringBuilder();
    TimedText times = new TimedText();
    List<String> texts = segments.stream().map(this::text).toList();
    for (int i = 0; i < texts.size(); i++) {
      Object segment = segments.get(i);
      String text = texts.get(i);
      boolean goesOn = joined.length() == 0 || (layout.isResponse() && joined.charAt(0) == ' ');
      joined.append(goesOn ? "" : " ").append(text);
      TimedText pieces = new TimedText();
      if (addWords(segment, pieces) && !pieces.isEmpty()) {
        times.addMatched(text, pieces);
      } else if (layout.isResponse()) {
        addSegment(segment, text, times);
      }
    }
    List<String> words = lists.split(joined.toString());
    // The whole text, if the record has it too, knows best where the spaces are.
    if (segments.size() > 1
        && layout.find(Field.TEXT, record) instanceof String whole
        && String.join("", lists.split(whole)).equals(String.join("", words))) {
      words = lists.split(whole);
    }
    addEach(segments, texts, times.timed(words, Double.NaN));
    noteTimes(times);
  }

  /**
   * A word belongs to the segment in which it starts. A silent segment's cost goes to a neighbour.
   */
  private void addEach(List<?> segments, List<String> texts, Alternative all) {
    List<String> words = all.words();
    long letters = 0;
    for (int first = 0, from = 0, to = 0; first < segments.size(); from = to) {
      int last = first - 1;
      double cost = Double.NaN;
      Object spoken = null;
      while (last + 1 < segments.size() && (to == from || to == words.size())) {
        letters += lists.split(texts.get(++last)).stream().mapToInt(String::length).sum();
        spoken = to == from ? segments.get(last) : spoken;
        while (to < words.size() && letters > 0) {
          letters -= words.get(to++).length();
        }
        double own = costs(Collections.singletonList(segments.get(last)), null)[0];
        cost = Double.isNaN(cost) ? own : Double.isNaN(own) ? cost : cost + own;
      }
      add(List.of(all.slice(from, to, cost)), spoken);
      first = last + 1;
    }
  }

  private void add(List<Alternative> ranked, @Nullable Object part) {
    Object speaker = layout.find(Field.SPEAKER, part);
    float[] times = ranked.isEmpty() ? new float[0] : ranked.get(0).times();
    parts.add(
        new Part(
            ranked,
            new SourceSegment.Place(
                line,
                speaker instanceof String || speaker instanceof Number ? speaker.toString() : "",
                times.length == 0 ? Double.NaN : times[0],
                times.length == 0 ? Double.NaN : times[times.length - 1])));
  }

  private void noteTimes(TimedText times) {
    if (!times.isEmpty()) {
      start = Float.isNaN(start) ? times.start() : start;
      end = times.end();
    }
  }

  private List<?> items(Field field, @Nullable Object value) {
    Object found = layout.find(field, value);
    if (found == null && !layout.isResponse()) {
      throw expected("a list", field, null);
    }
    return found instanceof List<?> items ? items : found == null ? List.of() : List.of(found);
  }

  private String text(@Nullable Object hypothesis) {
    Object text = layout.find(Field.TEXT, hypothesis);
    if (text instanceof String || (text instanceof Number && !(hypothesis instanceof Number))) {
      return text.toString();
    } else if (text instanceof List<?> words && words.stream().allMatch(String.class::isInstance)) {
      return String.join(" ", words.stream().map(String::valueOf).toList());
    } else if (text == null && layout.isResponse() && hypothesis instanceof Map) {
      return "";
    } else if (layout.kind() == JsonLayout.Kind.TEXT
        && !(text instanceof Map || text instanceof List)) {
      return Objects.toString(text, "");
    }
    throw expected("text", Field.TEXT, text);
  }

  /** A score stands with its hypothesis, or in a list beside theirs. NaN where there is none. */
  private double[] costs(List<?> hypotheses, @Nullable Object part) {
    double[] costs = new double[hypotheses.size()];
    Arrays.fill(costs, Double.NaN);
    for (Field field : List.of(Field.COST, Field.LOGPROB, Field.CONFIDENCE)) {
      ScoreKind kind =
          field == Field.COST
              ? ScoreKind.COST
              : field == Field.LOGPROB ? ScoreKind.LOG_PROBABILITY : ScoreKind.CONFIDENCE;
      List<?> beside =
          part instanceof Map && layout.find(field, part) instanceof List<?> scores
              ? scores
              : List.of();
      if (!beside.isEmpty() && beside.size() != costs.length) {
        throw error.apply(
            "has "
                + Decimals.counted(beside.size(), "score")
                + " for "
                + costs.length
                + " hypotheses");
      }
      boolean found = false;
      for (int i = costs.length - 1; i >= 0; i--) {
        Object written = beside.isEmpty() ? layout.find(field, hypotheses.get(i)) : beside.get(i);
        double score = number(written);
        // Google gives the last alternatives a confidence of 0, for none.
        if (written != null && (found || score != 0 || kind != ScoreKind.CONFIDENCE)) {
          costs[i] = kind.cost(score);
          if (!ScoreKind.isCost(costs[i])) {
            throw expected("a score", field, written);
          }
          found = true;
        } else if (written == null && found) {
          // Services may score only their first hypotheses, but none leaves a gap.
          throw expected("a score for each hypothesis", field, null);
        }
      }
      if (found) {
        scoreKind = kind;
        break;
      }
    }
    return costs;
  }

  /** False if it has no words with times. */
  private boolean addWords(@Nullable Object hypothesis, TimedText times) {
    if (!(layout.find(Field.WORDS, hypothesis) instanceof List<?> words)
        || words.stream().allMatch(word -> Double.isNaN(endOf(word)))) {
      return false;
    }
    for (Object word : words) {
      String piece = String.valueOf(Objects.requireNonNullElse(layout.find(Field.WORD, word), ""));
      if (!CONTROL_TOKEN.matcher(piece).matches()) {
        times.add(
            piece, startOf(word), endOf(word), number(layout.find(Field.WORD_CONFIDENCE, word)));
      }
    }
    return true;
  }

  private void addSegment(@Nullable Object segment, String text, TimedText times) {
    boolean timed = layout.find(Field.START, segment) != null && !Double.isNaN(endOf(segment));
    if (timed || !times.isEmpty()) {
      times.add(text, startOf(segment), endOf(segment), Double.NaN);
      spreadsTimes |= text.strip().contains(" ");
    }
  }

  /** Google leaves out a start of 0. */
  private double startOf(@Nullable Object timed) {
    double seconds = seconds(Field.START, timed);
    return Double.isNaN(seconds) ? 0 : seconds;
  }

  private double endOf(@Nullable Object timed) {
    double seconds = seconds(Field.END, timed);
    return Double.isNaN(seconds) ? startOf(timed) + seconds(Field.DURATION, timed) : seconds;
  }

  /** From 1.5, "1.5", "1.5s" or {"seconds": 1, "nanos": 500000000}; NaN if there is none. */
  private double seconds(Field field, @Nullable Object timed) {
    Object time = layout.find(field, timed);
    double units =
        number(
            time instanceof String text && text.endsWith("s")
                ? text.substring(0, text.length() - 1)
                : time);
    if (time instanceof Map<?, ?> split) {
      units =
          number(Objects.requireNonNullElse(split.get("seconds"), 0))
              + number(Objects.requireNonNullElse(split.get("nanos"), 0)) / 1e9;
    }
    double seconds = units * layout.secondsPerUnit();
    if (time != null && !(Math.abs(seconds) <= Limits.SECONDS) && !time.toString().equals("NaN")) {
      throw expected("a time", field, time);
    }
    return seconds;
  }

  private static double number(@Nullable Object value) {
    return value instanceof Number number
        ? number.doubleValue()
        : value instanceof String text ? Decimals.parse(text) : Double.NaN;
  }

  private RelatticeException expected(String what, Field field, @Nullable Object found) {
    return error.apply(
        "expected "
            + what
            + " in the field "
            + Failures.quote(layout.path(field).toString())
            + ", found "
            + (found == null ? "none" : Failures.quote(Json.of(found)))
            + "; --fields names other fields");
  }
}
