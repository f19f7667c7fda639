package io.relattice.internal.json;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.FieldNames;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.log.Failures;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the layout of each record of one file. Once a field has held the text, it serves all
 * records, or a missing prediction would be read from the reference beside it.
 */
final class LayoutChoice {
  /** A cut of Lhotse has its text in these. */
  private static final String SUPERVISIONS = "supervisions";

  private static final Pattern ID_LIKE = Pattern.compile("[-./\\d]");
  private static final JsonLayout BARE_TEXT = textIn(".", false);

  private final Purpose purpose;
  private final Map<String, JsonLayout> textLayouts = new HashMap<>();
  private @Nullable String textField;

  LayoutChoice(Purpose purpose) {
    this.purpose = purpose;
  }

  /** Tells an outermost object that is a record from one that maps ids to records. */
  boolean isRecord(Map<?, ?> fields) {
    return RecordIds.isStated(fields)
        || JsonLayouts.fits(fields)
        || (purpose == Purpose.DECODING ? !isMapOfIds(fields) : firstOf(texts(), fields) != null);
  }

  /** Null if the record has no known layout. */
  @Nullable JsonLayout of(JsonRecord record, Function<String, RelatticeException> error) {
    JsonLayout known = JsonLayouts.of(record.value());
    if (!(record.value() instanceof Map<?, ?> fields)) {
      boolean isList = record.value() instanceof List<?> items && !areWords(items);
      return purpose == Purpose.DECODING || isList ? known : BARE_TEXT;
    }
    if (!purpose.wantsHypotheses()) {
      boolean isRecognized =
          textField == null
              && known != null
              && texts().stream().noneMatch(name -> fields.get(name) instanceof String);
      if (isRecognized) {
        return known;
      }
      // A service's own id counts no more here than among the hypotheses.
      JsonLayout text = textOf(fields, error);
      return known != null && known.path(JsonLayout.Field.ID).startsAt("id")
          ? text.with(JsonLayout.Field.ID, "id")
          : text;
    }
    textField = textField != null ? textField : firstOf(FieldNames.HYPOTHESES, fields);
    boolean mayBeReference = known == null || known.isBareText();
    return mayBeReference && (textField != null || (known == null && purpose == Purpose.SCORING))
        ? textOf(fields, error)
        : known;
  }

  private JsonLayout textOf(Map<?, ?> record, Function<String, RelatticeException> error) {
    List<?> parts = record.get(SUPERVISIONS) instanceof List<?> some ? some : List.of(record);
    for (Object part : parts) {
      Map<?, ?> fields = part instanceof Map<?, ?> members ? members : Map.of();
      textField = textField != null ? textField : firstOf(texts(), fields);
      if (textField == null || !fields.containsKey(textField)) {
        throw error.apply(
            "expected the field "
                + Failures.quote(textField == null ? "text" : textField)
                + ", found "
                + Failures.quote(
                    String.join(", ", fields.keySet().stream().map(String::valueOf).toList())));
      }
    }
    boolean inParts = record.get(SUPERVISIONS) instanceof List;
    String field = textField == null ? "text" : textField;
    return textLayouts.computeIfAbsent(field + inParts, unused -> textIn(field, inParts));
  }

  private List<String> texts() {
    return FieldNames.texts(purpose);
  }

  private static JsonLayout textIn(String field, boolean inParts) {
    return JsonLayout.of(
        "JSON transcripts",
        JsonLayout.Kind.TEXT,
        "",
        "text=" + field + (inParts ? ",parts=" + SUPERVISIONS : ""));
  }

  private static @Nullable String firstOf(List<String> names, Map<?, ?> fields) {
    return names.stream().filter(fields::containsKey).findFirst().orElse(null);
  }

  /** Whether a list is the words of one transcript, and not several hypotheses. */
  private static boolean areWords(List<?> items) {
    return items.stream()
        .allMatch(
            item -> item instanceof String word && (items.size() == 1 || !word.contains(" ")));
  }

  /**
   * Any object with strings in it could pass for transcripts, so there the keys must look like ids.
   */
  private static boolean isMapOfIds(Map<?, ?> members) {
    return members.values().stream()
            .anyMatch(
                value ->
                    value instanceof Map<?, ?> fields
                        && !fields.isEmpty()
                        && JsonLayouts.fits(fields))
        || members.keySet().stream().allMatch(key -> ID_LIKE.matcher(String.valueOf(key)).find());
  }
}
