package io.relattice.internal.json;

import io.relattice.internal.json.JsonLayout.Field;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes the changes of a {@link TextCopy} into a list of words. A new word is a copy of an old
 * one, and the words that replace others share their time by their lengths.
 */
final class ListedWordsEditor {
  private static final String REV_AI_SPACE = "{\"type\": \"punct\", \"value\": \" \"}";

  private final JsonSource source;
  private final JsonLayout layout;
  private final List<Object> items;
  private final boolean leadsWithSpaces;
  private final @Nullable Object listedSpace;
  private final BitSet replaced = new BitSet();

  ListedWordsEditor(JsonSource source, JsonLayout layout, List<Object> items) {
    this.source = source;
    this.layout = layout;
    this.items = items;
    leadsWithSpaces =
        items.stream().anyMatch(item -> !isSpace(item) && layout.spelling(item).startsWith(" "));
    listedSpace =
        leadsWithSpaces ? null : items.stream().filter(this::isSpace).findFirst().orElse(null);
  }

  void write(TextCopy copy) {
    for (int from = 0, to; from < items.size(); from = to) {
      StringBuilder text = new StringBuilder(copy.text(from));
      for (to = from + 1; copy.isTiedToNext(to - 1); to++) {
        text.append(copy.text(to));
      }
      if (to > from + 1 || !layout.spelling(items.get(from)).contentEquals(text)) {
        List<String> written = rewritten(items.subList(from, to), text.toString());
        for (int i = from; i < to; i++) {
          replace(i, i == from ? written : List.of());
        }
        int space = to < items.size() ? to : replaced.previousClearBit(from);
        if (written.isEmpty() && listedSpace != null && space >= 0 && isSpace(items.get(space))) {
          replace(space, List.of());
        }
      }
    }
  }

  private void replace(int item, List<String> written) {
    replaced.set(item);
    source.replaceItem(items.get(item), written);
  }

  private List<String> rewritten(List<Object> old, String text) {
    List<Object> oldWords =
        old.stream().filter(item -> Spelling.hasLetters(layout.spelling(item))).toList();
    List<String> words = new ArrayList<>(TextCopy.split(text));
    if (old.size() == 1
        && !words.isEmpty()
        && TextCopy.split(layout.spelling(old.get(0))).size() > 1) {
      // An entry of several words stays one.
      return List.of(copyOf(old.get(0), text, List.of()));
    } else if (oldWords.isEmpty()) {
      oldWords = old.subList(0, 1);
    }
    // Marks that were entries of their own stay so, if a new word still has them.
    List<String> opening = new ArrayList<>();
    List<String> closing = new ArrayList<>();
    int opened = takeMarks(old.subList(0, old.indexOf(oldWords.get(0))), words, true, opening);
    int closed =
        takeMarks(
            old.subList(old.lastIndexOf(oldWords.get(oldWords.size() - 1)) + 1, old.size()),
            words,
            false,
            closing);
    List<Object> timed = oldWords.stream().filter(this::isTimed).toList();
    double letters = words.stream().mapToInt(String::length).sum();
    List<String> written = new ArrayList<>();
    for (int i = 0, done = 0; i < words.size(); done += words.get(i++).length()) {
      if (i > 0 && listedSpace != null) {
        written.add(
            copyOf(listedSpace, " ", times(listedSpace, timed, done / letters, done / letters)));
      } else if (i > 0 && layout.is(JsonLayouts.REV_AI)) {
        written.add(REV_AI_SPACE);
      }
      written.addAll(i == opened ? opening : List.of());
      boolean leads = i == 0 ? text.startsWith(" ") : leadsWithSpaces;
      Object model = (timed.isEmpty() ? oldWords : timed).get(0);
      written.add(
          copyOf(
              model,
              (leads ? " " : "") + words.get(i),
              times(model, timed, done / letters, (done + words.get(i).length()) / letters)));
      written.addAll(i == closed ? closing : List.of());
    }
    return written;
  }

  /** Takes the marks off the outermost word that has them, and returns its index; else -1. */
  private int takeMarks(
      List<Object> marks, List<String> words, boolean leading, List<String> written) {
    String spelled = marks.stream().map(layout::spelling).collect(Collectors.joining());
    for (int n = 0; n < words.size() && !spelled.isEmpty(); n++) {
      int i = leading ? n : words.size() - 1 - n;
      String word = words.get(i);
      if (word.length() > spelled.length()
          && (leading ? word.startsWith(spelled) : word.endsWith(spelled))) {
        words.set(
            i,
            leading
                ? word.substring(spelled.length())
                : word.substring(0, word.length() - spelled.length()));
        marks.forEach(mark -> written.add(source.copyOf(mark, List.of())));
        return i;
      }
    }
    return -1;
  }

  /** Deepgram has each word a second time, without capitals and punctuation. */
  private String copyOf(Object model, String text, List<JsonSource.Splice> times) {
    if (model instanceof String) {
      return source.quoted(text);
    }
    List<JsonSource.Splice> splices = new ArrayList<>(times);
    String spelling = text;
    for (Object old : layout.path(Field.WORD).all(model, item -> true)) {
      if (old instanceof String || old instanceof Number) {
        splices.add(source.replacing(old, source.quoted(spelling)));
        spelling = Spelling.bare(text).toLowerCase(Locale.ROOT);
      }
    }
    return source.copyOf(model, splices);
  }

  /** Gives a model a share of the span of some words, in each way in which it spells its times. */
  private List<JsonSource.Splice> times(
      Object model, List<Object> timed, double fromShare, double toShare) {
    List<JsonSource.Splice> splices = new ArrayList<>();
    List<JsonPath> starts = layout.path(Field.START).choices();
    boolean hasEnds = layout.find(Field.END, model) != null;
    List<JsonPath> ends = layout.path(hasEnds ? Field.END : Field.DURATION).choices();
    boolean isWhole = layout.secondsPerUnit() < 1;
    for (int way = 0; way < Math.min(starts.size(), ends.size()) && !timed.isEmpty(); way++) {
      Object start = starts.get(way).in(model);
      Object end = ends.get(way).in(model);
      Object last = timed.get(timed.size() - 1);
      // Google leaves out a start of 0.
      double earliest = time(Objects.requireNonNullElse(starts.get(way).in(timed.get(0)), 0));
      double latest = time(ends.get(way).in(last)) + (hasEnds ? 0 : time(starts.get(way).in(last)));
      if (end == null
          || !(Math.abs(earliest) + Math.abs(latest) < Long.MAX_VALUE)
          || Double.isNaN(time(end) + (start == null ? 0 : time(start)))) {
        continue;
      }
      double from =
          fromShare == 0
              ? earliest
              : JsonTimes.rounded(earliest + fromShare * (latest - earliest), end, isWhole);
      double to =
          toShare == 1
              ? latest
              : JsonTimes.rounded(earliest + toShare * (latest - earliest), end, isWhole);
      String endJson =
          toShare == 1 && (hasEnds || (fromShare == 0 && timed.size() == 1))
              ? source.copyOf(Objects.requireNonNull(ends.get(way).in(last)), List.of())
              : JsonTimes.like(end, hasEnds ? to : to - from);
      if (start != null && from != time(start)) {
        splices.add(source.replacing(start, JsonTimes.like(start, from)));
      } else if (start == null && from > 0 && model instanceof Map) {
        endJson += ", " + Json.of(starts.get(way)) + ": " + JsonTimes.like(end, from);
      }
      splices.add(source.replacing(end, endJson));
    }
    return splices;
  }

  private static double time(@Nullable Object time) {
    return JsonTimes.seconds(time, 1);
  }

  private boolean isTimed(Object item) {
    return !Double.isNaN(time(layout.find(Field.END, item)))
        || layout.find(Field.DURATION, item) != null;
  }

  private boolean isSpace(Object item) {
    return layout.spelling(item).equals(" ");
  }
}
