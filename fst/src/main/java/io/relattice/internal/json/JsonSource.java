package io.relattice.internal.json;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The text of a JSON file, which knows where its values stand and splices others in. All else stays
 * as it is, to the character. Values are told apart by their identity.
 */
final class JsonSource {
  private static final Pattern WIDE_ESCAPE = Pattern.compile("\\\\u(?!00[0-7])\\p{XDigit}{4}");

  /** New text for some characters. */
  record Splice(int from, int to, String text) {}

  private static final class Span {
    final int from;
    final @Nullable Span parent;
    final List<Span> children = new ArrayList<>(0);
    int to;

    /** What is written instead of this item of an array. */
    @Nullable List<String> replacements;

    Span(int from, @Nullable Span parent) {
      this.from = from;
      this.parent = parent;
    }
  }

  private final String text;
  private final boolean escapesWideCharacters;
  private final IdentityHashMap<Object, Span> spans = new IdentityHashMap<>();
  private final Deque<Object> inOrderOfEnds = new ArrayDeque<>();
  private final Set<Span> changedArrays = new LinkedHashSet<>();
  private final List<Splice> splices = new ArrayList<>();
  private @Nullable Span open;

  JsonSource(String text) {
    this.text = text;
    escapesWideCharacters =
        text.chars().allMatch(c -> c < 0x80) && WIDE_ESCAPE.matcher(text).find();
  }

  String text() {
    return text;
  }

  /** The parser is at the start of a value. */
  void open(int from) {
    Span span = new Span(from, open);
    if (open != null) {
      open.children.add(span);
    }
    open = span;
  }

  /** The parser has read that value. Returns what stands for it. */
  @Nullable Object close(@Nullable Object parsed, int to) {
    Span span = Objects.requireNonNull(open);
    open = span.parent;
    span.to = parsed instanceof JsonNumber ? span.from + parsed.toString().length() : to;
    // The parser has one instance for all empty strings.
    Object value = "".equals(parsed) ? new String(new char[0]) : parsed;
    if (value != null && !(value instanceof Boolean)) {
      spans.put(value, span);
      inOrderOfEnds.add(value);
    }
    return value;
  }

  /** Frees the places of this value and of all before it. */
  void forgetUpTo(@Nullable Object value) {
    while (spans.containsKey(value)) {
      spans.remove(inOrderOfEnds.remove());
    }
  }

  /** Changes a string or a number. The places count the characters of its value, in order. */
  void changeText(Object value, List<Splice> changes) {
    if (value instanceof Number) {
      splices.add(
          replacing(
              value, quoted(applied(value.toString(), 0, value.toString().length(), changes))));
      return;
    }
    int raw = spanOf(value).from + 1;
    int at = 0;
    for (Splice change : changes) {
      int from = skip(raw, change.from - at);
      raw = skip(from, change.to - change.from);
      at = change.to;
      String quoted = quoted(change.text);
      splices.add(new Splice(from, raw, quoted.substring(1, quoted.length() - 1)));
    }
  }

  /** Puts any number of items, given as JSON, in the place of one. */
  void replaceItem(Object item, List<String> items) {
    Span span = spanOf(item);
    span.replacements = items;
    changedArrays.add(Objects.requireNonNull(span.parent));
  }

  /** Puts items into an empty array. */
  void fill(List<?> array, List<String> items) {
    int inside = spanOf(array).from + 1;
    splices.add(new Splice(inside, inside, String.join(", ", items)));
  }

  Splice replacing(Object value, String json) {
    Span span = spanOf(value);
    return new Splice(span.from, span.to, json);
  }

  /** The JSON of a value, with some values inside it replaced. */
  String copyOf(Object value, List<Splice> inside) {
    Span span = spanOf(value);
    return applied(text, span.from, span.to, inside);
  }

  /** A string, with the escapes that the file uses. */
  String quoted(String value) {
    StringBuilder quoted = new StringBuilder();
    for (char c : Json.of(value).toCharArray()) {
      quoted.append(escapesWideCharacters && c >= 0x80 ? "\\u" + HexFormat.of().toHexDigits(c) : c);
    }
    return quoted.toString();
  }

  /** The text with all changes. */
  String edited() {
    changedArrays.forEach(this::spliceItems);
    return applied(text, 0, text.length(), splices);
  }

  private void spliceItems(Span array) {
    List<Span> items = array.children;
    if (items.stream().allMatch(item -> List.of().equals(item.replacements))) {
      splices.add(new Splice(array.from + 1, array.to - 1, ""));
      return;
    }
    Span first = items.get(0);
    String indent = text.substring(array.from + 1, first.from);
    String comma =
        items.size() > 1
            ? text.substring(first.to, items.get(1).from)
            : ","
                + (indent.isEmpty() && text.substring(first.from, first.to).contains(" ")
                    ? " "
                    : indent);
    boolean isAfterKept = false;
    for (int i = 0; i < items.size(); i++) {
      Span item = items.get(i);
      if (item.replacements == null) {
        isAfterKept = true;
      } else if (!item.replacements.isEmpty()) {
        splices.add(new Splice(item.from, item.to, String.join(comma, item.replacements)));
        isAfterKept = true;
      } else if (isAfterKept) {
        splices.add(new Splice(items.get(i - 1).to, item.to, ""));
      } else {
        splices.add(new Splice(item.from, items.get(i + 1).from, ""));
      }
    }
  }

  private Span spanOf(Object value) {
    return Objects.requireNonNull(spans.get(value));
  }

  /** The place in a string's JSON after so many characters of its value. */
  private int skip(int from, int characters) {
    int at = from;
    for (int i = 0; i < characters; i++) {
      at += text.charAt(at) != '\\' ? 1 : text.charAt(at + 1) == 'u' ? "\\u0000".length() : 2;
    }
    return at;
  }

  private static String applied(String text, int from, int to, List<Splice> splices) {
    StringBuilder result = new StringBuilder();
    int at = from;
    for (Splice splice : splices.stream().sorted(Comparator.comparingInt(Splice::from)).toList()) {
      result.append(text, at, splice.from).append(splice.text);
      at = splice.to;
    }
    return result.append(text, at, to).toString();
  }
}
