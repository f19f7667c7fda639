package io.relattice.internal.recording;

import java.util.ArrayList;
import java.util.List;

/**
 * A change to the words of a recording's source.
 *
 * @param segment the index among the recording's {@link SourceSegment}s
 * @param from the first word that goes, among that segment's {@link SourceSegment#bestWordIds}
 * @param to the word after the last that goes; the same as {@code from} for an insertion
 * @param words what is written in their place; none for a deletion
 */
public record WordEdit(int segment, int from, int to, List<String> words) {
  /**
   * What stands in the place of each word after some edits. New words beyond the old ones go with
   * the last of those, and inserted ones with the word before. There must be a word.
   */
  public static List<List<String>> inPlaceOfEach(List<String> words, List<WordEdit> edits) {
    List<List<String>> results =
        words.stream().<List<String>>map(word -> new ArrayList<>(List.of(word))).toList();
    List<String> leading = new ArrayList<>();
    for (WordEdit edit : edits) {
      for (int i = edit.from; i < edit.to; i++) {
        results.get(i).clear();
        results
            .get(i)
            .addAll(
                edit.words.subList(
                    Math.min(edit.words.size(), i - edit.from),
                    Math.min(edit.words.size(), i - edit.from + 1)));
      }
      List<String> surplus =
          edit.words.subList(Math.min(edit.words.size(), edit.to - edit.from), edit.words.size());
      (edit.to == 0 ? leading : results.get(edit.to - 1)).addAll(surplus);
    }
    results.get(0).addAll(0, leading);
    return results;
  }

  /** The words after some edits. */
  public static List<String> applied(List<String> words, List<WordEdit> edits) {
    return (words.isEmpty()
            ? edits.stream().map(WordEdit::words)
            : inPlaceOfEach(words, edits).stream())
        .flatMap(List::stream)
        .toList();
  }
}
