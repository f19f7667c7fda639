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
    String name,
    Kind kind,
    List<JsonPath> signs,
    Map<Field, JsonPath> paths,
    double secondsPerUnit) {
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
    SPEAKER,
    CHANNEL,

    // Only the known layouts have the rest.

    /** From the record: who speaks from when, where the words do not say. */
    TURNS,
    /** From the record: the timed words of all its parts. */
    ALL_WORDS,
    /** From the record: the text that its parts must add up to. */
    FULL_TEXT,
    /**
     * From a hypothesis or its part: strings or listed words that say the same, one copy a choice.
     */
    COPIES,
    /** The same from the record, for all its parts. */
    RECORD_COPIES;

    static Stream<Field> named() {
      return Stream.of(values()).filter(field -> field.compareTo(TURNS) < 0);
    }

    String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private static final String DEFAULTS =
      "text=text,word=word|text,start=start,end=end,word-confidence=confidence,speaker=speaker";

  /** {@code sign} is a path that only records of this layout have, or several between {@code &}. */
  static JsonLayout of(String name, Kind kind, String sign, String fields) {
    Map<Field, JsonPath> paths = new EnumMap<>(Field.class);
    double unit = 1;
    for (String pair : (DEFAULTS + "," + fields).split(",", -1)) {
      int equals = pair.indexOf('=');
      String key = pair.substring(0, Math.max(0, equals)).strip();
      String value = pair.substring(equals + 1).strip();
      Optional<Field> field = Field.named().filter(known -> known.key().equals(key)).findFirst();
      if (key.equals("unit") && Decimals.parse(value) > 0) {
        unit = Decimals.parse(value);
      } else if (field.isPresent() && !value.isEmpty()) {
        paths.put(field.get(), new JsonPath(value));
      } else {
        throw new RelatticeException(
            "--fields: expected NAME=FIELD, found "
                + Failures.quote(pair)
                + "; the names are "
                + String.join(", ", Field.named().map(Field::key).toList())
                + " and unit");
      }
    }
    return new JsonLayout(
        name, kind, Stream.of(sign.split("&", -1)).map(JsonPath::new).toList(), paths, unit);
  }

  JsonLayout with(Field field, String path) {
    Map<Field, JsonPath> more = new EnumMap<>(paths);
    more.put(field, new JsonPath(path));
    return new JsonLayout(name, kind, signs, more, secondsPerUnit);
  }

  /** For a layout whose text is only in its listed words. */
  JsonLayout withoutText() {
    Map<Field, JsonPath> fewer = new EnumMap<>(paths);
    fewer.remove(Field.TEXT);
    return new JsonLayout(name, kind, signs, fewer, secondsPerUnit);
  }

  boolean has(Field field) {
    return paths.containsKey(field);
  }

  boolean fits(Map<?, ?> fields) {
    for (JsonPath sign : signs) {
      if (sign.in(fields) == null) {
        return false;
      }
    }
    return true;
  }

  /** Whether all that shows it is a field named text, which may as well be a reference. */
  boolean isBareText() {
    return signs.get(0).startsAt("text");
  }

  /** Whether its words are a model's tokens, which bring their own spaces. */
  boolean listsTokens() {
    return path(Field.WORDS).startsAt("tokens");
  }

  /** A name such as a speaker's or a channel's; empty if there is none. */
  String label(Field field, @Nullable Object value) {
    Object label = find(field, value);
    return label instanceof String || label instanceof Number ? label.toString() : "";
  }

  /** What a listed word spells. */
  String spelling(@Nullable Object word) {
    return word instanceof String text ? text : label(Field.WORD, word);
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

  /** Known layouts are constants, and a record's own equals takes 20 ms to link. */
  @SuppressWarnings("ReferenceEquality")
  boolean is(JsonLayout known) {
    return this == known;
  }
}
