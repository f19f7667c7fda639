package io.relattice.internal.json;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where the records of one recognizer have what. It is written as {@code --fields} is. */
record JsonLayout(
    String name, Kind kind, JsonPath sign, Map<Field, JsonPath> paths, double secondsPerUnit) {
  /** What a record is. */
  enum Kind {
    /** A service's answer, which leaves out what is empty. */
    RESPONSE,
    /** Such an answer, of which several in a row may belong to one recording. */
    STREAMED,
    /** A user's record, whose other fields are kept. */
    MANIFEST,
    /** Such a record with one hypothesis, of which several in a row with one id are a list. */
    ROW,
    /** Such a record with only a text, which may be null for none. */
    TEXT
  }

  /** Each is looked for inside the one before it that is there: record, parts, list, words. */
  enum Field {
    ID,
    PARTS,
    LIST,
    TEXT,
    COST,
    LOGPROB,
    CONFIDENCE,
    WORDS,
    WORD,
    START,
    END,
    DURATION,
    WORD_CONFIDENCE,
    SPEAKER;

    String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private static final String DEFAULTS =
      "text=text,word=word,start=start,end=end,word-confidence=confidence,speaker=speaker";

  /** {@code sign} is a path that only records of this layout have. */
  static JsonLayout of(String name, Kind kind, String sign, String fields) {
    Map<Field, JsonPath> paths = new EnumMap<>(Field.class);
    double unit = 1;
    for (String pair : (DEFAULTS + "," + fields).split(",", -1)) {
      int equals = pair.indexOf('=');
      String key = pair.substring(0, Math.max(0, equals)).strip();
      String value = pair.substring(equals + 1).strip();
      Optional<Field> field =
          Stream.of(Field.values()).filter(known -> known.key().equals(key)).findFirst();
      if (key.equals("unit") && Decimals.parse(value) > 0) {
        unit = Decimals.parse(value);
      } else if (field.isPresent() && !value.isEmpty()) {
        paths.put(field.get(), new JsonPath(value));
      } else {
        throw new RelatticeException(
            "--fields: expected NAME=FIELD, found "
                + Failures.quote(pair)
                + "; the names are "
                + String.join(", ", Stream.of(Field.values()).map(Field::key).toList())
                + " and unit");
      }
    }
    return new JsonLayout(name, kind, new JsonPath(sign), paths, unit);
  }

  JsonPath path(Field field) {
    return paths.getOrDefault(field, JsonPath.NOWHERE);
  }

  @Nullable Object find(Field field, @Nullable Object value) {
    return path(field).in(value);
  }

  boolean isResponse() {
    return kind == Kind.RESPONSE || kind == Kind.STREAMED;
  }

  /** The fields of a record that hold no hypotheses. */
  Map<?, ?> otherFields(Map<?, ?> fields) {
    if (isResponse()) {
      return Map.of();
    }
    // Beside a list, a field named text is the reference.
    boolean listed = find(Field.PARTS, fields) != null || find(Field.LIST, fields) != null;
    List<Field> read =
        listed
            ? List.of(Field.PARTS, Field.LIST, Field.COST, Field.LOGPROB, Field.CONFIDENCE)
            : List.of(Field.TEXT, Field.WORDS, Field.COST, Field.LOGPROB, Field.CONFIDENCE);
    Map<?, ?> others = new LinkedHashMap<>(fields);
    for (Field field : read) {
      others.keySet().removeIf(key -> path(field).startsAt(String.valueOf(key)));
    }
    return others;
  }
}
