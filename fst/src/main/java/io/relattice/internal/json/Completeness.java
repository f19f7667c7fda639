package io.relattice.internal.json;

import io.relattice.internal.format.TimedText;
import io.relattice.internal.json.JsonLayout.Field;
import io.relattice.internal.log.Failures;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks that what a layout found in a record accounts for the record's text. */
final class Completeness {
  private static final Set<String> TEXT_NAMES =
      Set.of(
          "text",
          "transcript",
          "content",
          "word",
          "value",
          "display",
          "displaytext",
          "lexical",
          "sentence");
  private static final char BROKEN_CHARACTER = 0xfffd;

  private Completeness() {}

  static void check(RecordFields fields, List<Part> parts) {
    JsonLayout layout = fields.layout;
    Object record = fields.record.value();
    if (parts.stream().anyMatch(part -> listsUnreadWords(fields, part))) {
      fields.flaws.add(RecordFields.Flaw.WORDS_WITHOUT_TEXT);
    }
    // A user's own record may hold a reference, and an interim result is not meant to be read.
    if (!layout.isResponse()
        || layout.is(JsonLayouts.INTERIM)
        || fields.record.fields().containsKey("partial")) {
      return;
    }
    if (parts.stream()
        .flatMap(part -> part.ranked().stream())
        .allMatch(row -> row.words().isEmpty())) {
      String missed = textIn(record, "");
      if (missed != null) {
        throw fields.error.apply(
            "has no words where its layout has them, but has "
                + missed
                + "; name its fields, as in --fields parts=segments,text=sentence");
      }
    } else {
      List<String> read =
          parts.stream()
              .flatMap(part -> part.ranked().stream().limit(1))
              .flatMap(row -> row.words().stream())
              .toList();
      if (layout.listsTokens()
          && read.stream().anyMatch(word -> word.indexOf(BROKEN_CHARACTER) >= 0)) {
        fields.flaws.add(RecordFields.Flaw.BROKEN_CHARACTER);
      }
      char[] full = letters(layout.path(Field.FULL_TEXT).all(record, item -> true));
      if (full.length > 0 && !Arrays.equals(full, letters(read))) {
        fields.flaws.add(RecordFields.Flaw.OTHER_FULL_TEXT);
      }
    }
  }

  /** Google's list of all speakers' words has no text of its own. */
  private static boolean listsUnreadWords(RecordFields fields, Part part) {
    return !part.passages().isEmpty()
        && part.passages().get(0).text.isBlank()
        && textIn(part.passages().get(0).words, "") != null
        && !(fields.layout.has(Field.LIST) && fields.layout.has(Field.ALL_WORDS));
  }

  /** Sorted, since a full text may have its channels in another order. */
  private static char[] letters(List<?> texts) {
    String all =
        texts.stream()
            .filter(String.class::isInstance)
            .map(String::valueOf)
            .collect(Collectors.joining());
    char[] letters = TimedText.lettersOf(Spelling.withoutTags(all)).toCharArray();
    Arrays.sort(letters);
    return letters;
  }

  /** Names the first field that looks as if it held speech. */
  private static @Nullable String textIn(@Nullable Object value, String name) {
    if (value instanceof String text) {
      return TEXT_NAMES.contains(name.toLowerCase(Locale.ROOT))
              && !Spelling.isControlToken(text)
              && Spelling.hasLetters(Spelling.withoutTags(text))
          ? Failures.quote(text) + " in the field " + Failures.quote(name)
          : null;
    }
    Stream<@Nullable String> found =
        value instanceof Map<?, ?> members
            ? members.entrySet().stream()
                .map(member -> textIn(member.getValue(), String.valueOf(member.getKey())))
            : value instanceof List<?> items
                ? items.stream().map(item -> textIn(item, name))
                : Stream.empty();
    return found.filter(Objects::nonNull).findFirst().orElse(null);
  }
}
