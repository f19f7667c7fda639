package io.relattice.internal.json;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.io.Limits;
import io.relattice.internal.json.JsonLayout.Field;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the values of one record by its layout, and notes what is wrong with them. */
final class RecordFields {
  /** What gets a warning. */
  enum Flaw {
    BAD_TIME(
        "with times that are unreadable or out of order, and were taken from the words nearby"),
    OTHER_FULL_TEXT("whose segments, which were read, differ from the full text beside them"),
    WORDS_WITHOUT_TEXT("with listed words that were not read, since their text is empty"),
    BROKEN_CHARACTER("with broken characters in the text");

    final String predicate;

    Flaw(String predicate) {
      this.predicate = predicate;
    }
  }

  final JsonRecord record;
  final JsonLayout layout;
  final Function<String, RelatticeException> error;
  final Set<Flaw> flaws = EnumSet.noneOf(Flaw.class);
  ScoreKind scoreKind = ScoreKind.NONE;

  RecordFields(JsonRecord record, JsonLayout layout, Function<String, RelatticeException> error) {
    this.record = record;
    this.layout = layout;
    this.error = error;
  }

  List<?> items(Field field, @Nullable Object value) {
    Object found = layout.find(field, value);
    if (found == null && !layout.isResponse()) {
      throw expected("a list", field, null);
    }
    return found instanceof List<?> items ? items : found == null ? List.of() : List.of(found);
  }

  /** The listed words of a hypothesis or a part, without control tokens. */
  List<?> words(@Nullable Object holder) {
    return layout.find(Field.WORDS, holder) instanceof List<?> words
        ? words.stream().filter(word -> !Spelling.isControlToken(layout.spelling(word))).toList()
        : List.of();
  }

  /** The value that holds the text. Azure leaves the lexical form empty for some models. */
  @Nullable Object textValue(@Nullable Object hypothesis) {
    Object filled =
        layout.isResponse()
            ? layout.path(Field.TEXT).in(hypothesis, text -> !"".equals(text))
            : null;
    return filled != null ? filled : layout.find(Field.TEXT, hypothesis);
  }

  String text(@Nullable Object hypothesis) {
    Object text = textValue(hypothesis);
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
  double[] costs(List<?> hypotheses, @Nullable Object part) {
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
        double score = JsonTimes.number(written);
        // Google gives the last alternatives a confidence of 0, for none.
        if (written != null && (found || score != 0 || kind != ScoreKind.CONFIDENCE)) {
          costs[i] = kind.cost(score);
          if (layout.isResponse()
              && costs.length == 1
              && written instanceof Number
              && !Double.isFinite(score)) {
            // Whisper writes -Infinity and NaN, but there is nothing else to choose.
            costs[i] = Double.NaN;
          } else if (!ScoreKind.isCost(costs[i])) {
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
        if (layout.isResponse() && kind == ScoreKind.CONFIDENCE) {
          keepFirstBest(costs);
        }
        break;
      }
    }
    return costs;
  }

  /** A service ranks by more than its confidences, so one above the first's says nothing. */
  private static void keepFirstBest(double[] costs) {
    for (int i = 1; i < costs.length; i++) {
      costs[i] = costs[i] < costs[0] ? costs[0] + Math.log(i + 1) : costs[i];
    }
  }

  /** The start and end of each word or segment, in seconds; NaN where there is none. */
  double[] spans(List<?> timed) {
    double[] times = new double[2 * timed.size()];
    for (int i = 0; i < timed.size(); i++) {
      times[2 * i] = seconds(layout.find(Field.START, timed.get(i)));
      times[2 * i + 1] = seconds(layout.find(Field.END, timed.get(i)));
      if (Double.isNaN(times[2 * i + 1])) {
        times[2 * i + 1] = times[2 * i] + seconds(layout.find(Field.DURATION, timed.get(i)));
      }
    }
    return times;
  }

  /** Whether there are any times; see {@link TimeOrder}. */
  boolean mend(double[] times, double earliest, double latest) {
    if (TimeOrder.dropOutliers(times)) {
      flaws.add(Flaw.BAD_TIME);
    }
    return TimeOrder.fillGaps(times, earliest, latest);
  }

  double seconds(@Nullable Object time) {
    double seconds = JsonTimes.seconds(time, layout.secondsPerUnit());
    if (time != null && !(Math.abs(seconds) <= Limits.SECONDS) && !time.toString().equals("NaN")) {
      flaws.add(Flaw.BAD_TIME);
      return Double.NaN;
    }
    return seconds;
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
