package io.relattice.internal.json;

import io.relattice.internal.numerics.Decimals;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The ways to spell a time: 1.5, "1.5", "1.5s", {"seconds": 1, "nanos": 500000000}, "PT1.5S" and
 * "00:00:01,500".
 */
final class JsonTimes {
  private static final Pattern CLOCK = Pattern.compile("(\\d+):(\\d\\d):(\\d\\d(?:[.,]\\d+)?)");
  private static final Pattern PERIOD =
      Pattern.compile("PT(?:(\\d+)H)?(?:(\\d+)M)?(?:([\\d.]+)S)?");
  private static final int DECIMALS = 3;

  private JsonTimes() {}

  /** NaN if it is none. */
  static double number(@Nullable Object value) {
    return value instanceof Number number
        ? number.doubleValue()
        : value instanceof String text ? Decimals.parse(text) : Double.NaN;
  }

  /** NaN if it is no time. The unit is that of bare numbers. */
  static double seconds(@Nullable Object time, double secondsPerUnit) {
    if (time instanceof Map<?, ?> split) {
      return number(Objects.requireNonNullElse(split.get("seconds"), 0))
          + number(Objects.requireNonNullElse(split.get("nanos"), 0)) / 1e9;
    } else if (time instanceof String text && text.endsWith("s")) {
      return number(text.substring(0, text.length() - 1));
    } else if (time instanceof String text && (text.startsWith("PT") || text.contains(":"))) {
      Matcher fields = (text.startsWith("PT") ? PERIOD : CLOCK).matcher(text);
      if (!fields.matches()) {
        return Double.NaN;
      }
      double seconds = 0;
      for (int group = 1; group <= 3; group++) {
        seconds =
            60 * seconds + number(Objects.toString(fields.group(group), "0").replace(',', '.'));
      }
      return seconds;
    }
    return number(time) * secondsPerUnit;
  }

  /** What {@link #like} keeps of a time, so that a duration can be the exact difference of two. */
  static double rounded(double time, Object model, boolean isWhole) {
    return isWhole && model instanceof Number ? Math.rint(time) : Math.rint(1000 * time) / 1000;
  }

  /** JSON for a time, in the spelling and the unit of another. */
  static String like(Object model, double time) {
    String decimal = Decimals.exact(Double.parseDouble(Decimals.fixed(time, DECIMALS)));
    long millis = Math.round(1000 * time);
    if (model instanceof Map<?, ?> split) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put(
          "seconds",
          split.get("seconds") instanceof Number ? (Object) (millis / 1000) : "" + millis / 1000);
      fields.put("nanos", millis % 1000 * 1_000_000);
      return Json.of(fields);
    } else if (!(model instanceof String text)) {
      return model.toString().contains(".") && !decimal.contains(".") ? decimal + ".0" : decimal;
    } else if (text.startsWith("PT")) {
      return Json.of(Duration.ofMillis(millis));
    } else if (text.contains(":")) {
      return String.format(
          Locale.ROOT,
          "\"%02d:%02d:%02d%c%03d\"",
          millis / 3_600_000,
          millis / 60_000 % 60,
          millis / 1000 % 60,
          text.contains(",") ? ',' : '.',
          millis % 1000);
    } else {
      return Json.of(text.endsWith("s") ? decimal + "s" : decimal);
    }
  }
}
