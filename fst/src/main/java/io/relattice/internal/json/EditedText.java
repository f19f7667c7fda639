package io.relattice.internal.json;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.ListLattices;
import io.relattice.internal.log.Failures;
import io.relattice.internal.recording.WordEdit;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The best hypotheses of a recording's channels as one text, and its {@link WordEdit}s as {@link
 * TextChange}s.
 */
final class EditedText {
  /** A word or a passage, and the places of its first character and of the one after its last. */
  record Stretch(String text, int from, int to, Passage passage, String channel, float seconds) {}

  final List<Stretch> passages = new ArrayList<>();
  final List<Stretch> words = new ArrayList<>();

  /** What is inserted into passages that had no words. */
  final Map<Passage, String> fillings = new LinkedHashMap<>();

  private final ListLattices lists;
  private final StringBuilder printed = new StringBuilder();
  private final List<TextChange> changes = new ArrayList<>();
  // The fillings again, as the texts of whole records get them: beside a word of another passage.
  private final List<TextChange> besideFillings = new ArrayList<>();

  EditedText(ListLattices lists) {
    this.lists = lists;
  }

  void add(JsonListReader.Channel channel, List<WordEdit> edits) {
    int firstWord = words.size();
    List<List<Stretch>> segments = new ArrayList<>();
    List<@Nullable Passage> sources = new ArrayList<>();
    IntArrayList ends = new IntArrayList();
    for (Part part : channel.parts()) {
      int from = words.size();
      int row = channel.recording().segments().get(segments.size()).bestRow(1);
      sources.add(part.ranked().isEmpty() ? null : part.passages().get(row));
      if (!part.ranked().isEmpty()) {
        add(part.passages().get(row), part.ranked().get(row), part.channel());
      }
      segments.add(List.copyOf(words.subList(from, words.size())));
      ends.add(words.size());
    }
    List<Stretch> counted = List.of();
    int segment = -1;
    for (WordEdit edit : merged(edits)) {
      if (edit.segment() != segment) {
        segment = edit.segment();
        counted = segments.get(segment).stream().filter(word -> !isFiller(word)).toList();
      }
      List<Stretch> all = segments.get(segment);
      if (edit.from() < edit.to()) {
        replace(counted.subList(edit.from(), edit.to()), edit.words());
      } else if (!all.isEmpty()) {
        boolean isAfter = edit.from() > 0;
        Stretch neighbour =
            isAfter
                ? counted.get(edit.from() - 1)
                : counted.isEmpty() ? all.get(all.size() - 1) : counted.get(0);
        changes.add(beside(neighbour, isAfter, edit.words()));
      } else {
        fill(sources.get(segment), firstWord, ends.getInt(segment), edit.words(), channel);
      }
    }
    changes.sort(Comparator.comparingInt(TextChange::from));
    besideFillings.sort(Comparator.comparingInt(TextChange::from));
  }

  /** The changes that reach into a stretch, for its own copies or for those of its record. */
  List<TextChange> changes(int from, int to, boolean forRecord) {
    return Stream.concat(
            reaching(changes, from, to),
            forRecord ? reaching(besideFillings, from, to) : Stream.empty())
        .map(change -> change.within(from, to))
        .toList();
  }

  private static Stream<TextChange> reaching(List<TextChange> sorted, int from, int to) {
    int low = 0;
    for (int high = sorted.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (sorted.get(middle).to() <= from) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return sorted.subList(low, sorted.size()).stream()
        .takeWhile(change -> change.from() < to && from < to);
  }

  private void add(Passage passage, Alternative best, String channel) {
    Stretch last = passages.isEmpty() ? null : passages.get(passages.size() - 1);
    if (last == null || !last.passage.equals(passage)) {
      int from = last == null ? 0 : last.to;
      passages.add(
          new Stretch(
              passage.text,
              from,
              from + Spelling.printed(passage.text).length(),
              passage,
              channel,
              0));
    }
    for (int i = 0; i < best.words().size(); i++) {
      int from = printed.length();
      printed.append(Spelling.printed(best.words().get(i)));
      float seconds = best.times().length == 0 ? 0 : best.times()[2 * i];
      words.add(
          new Stretch(best.words().get(i), from, printed.length(), passage, channel, seconds));
    }
  }

  /** An insertion joins the edits that it touches, so that its neighbour is a word that stays. */
  private static List<WordEdit> merged(List<WordEdit> edits) {
    List<WordEdit> merged = new ArrayList<>();
    for (WordEdit edit : edits) {
      if (edit.from() == edit.to() && edit.words().isEmpty()) {
        continue;
      }
      WordEdit last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
      if (last != null
          && last.segment() == edit.segment()
          && last.to() == edit.from()
          && (last.from() == last.to() || edit.from() == edit.to())) {
        List<String> both = Stream.concat(last.words().stream(), edit.words().stream()).toList();
        merged.set(merged.size() - 1, new WordEdit(edit.segment(), last.from(), edit.to(), both));
      } else {
        merged.add(edit);
      }
    }
    return merged;
  }

  private void replace(List<Stretch> old, List<String> written) {
    if (old.size() > 1 && old.size() == written.size()) {
      for (int i = 0; i < old.size(); i++) {
        replace(old.subList(i, i + 1), written.subList(i, i + 1));
      }
      return;
    }
    // Fillers between the words stay, so the words after one go by themselves.
    int run = 1;
    while (run < old.size() && old.get(run).from == old.get(run - 1).to) {
      run++;
    }
    Stretch first = old.get(0);
    String text = joined(written, first.passage);
    if (run == 1 && !text.isEmpty() && first.text.codePoints().anyMatch(Spelling::isUnspaced)) {
      changes.addAll(TextChange.inside(first.from, first.text, text));
    } else if (run > 1 || !text.equals(first.text)) {
      changes.add(
          new TextChange(
              text.isEmpty() ? TextChange.Kind.DROP_WORDS : TextChange.Kind.REPLACE,
              first.from,
              old.get(run - 1).to,
              text));
    }
    for (Stretch word : old.subList(run, old.size())) {
      changes.add(new TextChange(TextChange.Kind.DROP_WORDS, word.from, word.to, ""));
    }
  }

  /** Holds on to the nearest letter of the neighbour, since a copy may lack its marks. */
  private TextChange beside(Stretch neighbour, boolean isAfter, List<String> written) {
    String text = joined(written, neighbour.passage);
    int from = isAfter ? neighbour.to - 1 : neighbour.from;
    int to = from + 1;
    if (isAfter) {
      while (from > neighbour.from && !Spelling.isLetter(printed.charAt(from))) {
        from--;
      }
      return new TextChange(
          TextChange.Kind.ADD_AFTER, from, to, gap(neighbour.text, text, neighbour.passage) + text);
    }
    while (to < neighbour.to && !Spelling.isLetter(printed.charAt(to - 1))) {
      to++;
    }
    return new TextChange(
        TextChange.Kind.ADD_BEFORE, from, to, text + gap(text, neighbour.text, neighbour.passage));
  }

  /** A segment without a field for its text hands the words to a neighbour. */
  private void fill(
      @Nullable Passage passage,
      int firstWord,
      int nextWord,
      List<String> written,
      JsonListReader.Channel channel) {
    boolean hasPlace =
        passage != null
            && Spelling.printed(passage.text).isEmpty()
            && passage.fields.textValue(passage.hypothesis) != null;
    if (passage != null && hasPlace) {
      fillings.put(passage, String.join(" ", written));
    }
    if (words.size() > firstWord) {
      boolean isAfter = nextWord > firstWord;
      (hasPlace ? besideFillings : changes)
          .add(beside(words.get(isAfter ? nextWord - 1 : nextWord), isAfter, written));
    } else if (!hasPlace) {
      throw new RelatticeException(
          "utterance "
              + Failures.quote(channel.recording().id())
              + " has no field to write its new words into");
    }
  }

  private static String joined(List<String> written, Passage passage) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < written.size(); i++) {
      text.append(i == 0 ? "" : gap(written.get(i - 1), written.get(i), passage))
          .append(written.get(i));
    }
    return text.toString();
  }

  /** No space comes into Chinese or Japanese that had none. */
  private static String gap(String left, String right, Passage passage) {
    boolean needsNone =
        (Spelling.isUnspaced(left.codePointBefore(left.length()))
                || Spelling.isUnspaced(right.codePointAt(0)))
            && passage.text.strip().chars().noneMatch(Spelling::isSpace)
            && passage.text.codePoints().anyMatch(Spelling::isUnspaced);
    return needsNone ? "" : " ";
  }

  private boolean isFiller(Stretch word) {
    return lists.wordIds(List.of(word.text)).length == 0;
  }
}
