package io.relattice.internal.json;

import io.relattice.internal.json.JsonLayout.Field;
import java.util.List;

/** Joins the texts of segments, which do not always say whether a space lies between them. */
final class SegmentJoin {
  private SegmentJoin() {}

  static String of(RecordFields fields, List<Passage> segments) {
    if (segments.size() == 1) {
      return segments.get(0).text;
    }
    boolean bringOwnSpaces = fields.layout.isResponse() && bringOwnSpaces(fields.layout, segments);
    StringBuilder joined = new StringBuilder();
    for (Passage segment : segments) {
      boolean goesOn =
          bringOwnSpaces || segment.text.isEmpty() || Spelling.meetUnspaced(joined, segment.text);
      joined.append(goesOn ? "" : " ").append(segment.text);
    }
    // The whole text, if the record has it too, knows best where the spaces are.
    return fields.layout.find(Field.TEXT, fields.record.value()) instanceof String whole
            && Spelling.printed(whole).equals(Spelling.printed(joined.toString()))
        ? whole
        : joined.toString();
  }

  /**
   * Whisper starts each word with a space, so a segment without one goes on with a word. WhisperX
   * strips the space from its words, and from all sentences but the first of a chunk.
   */
  private static boolean bringOwnSpaces(JsonLayout layout, List<Passage> segments) {
    List<String> texts =
        segments.stream().map(segment -> segment.text).filter(text -> !text.isEmpty()).toList();
    long spaced = texts.stream().filter(text -> text.startsWith(" ")).count();
    if (spaced == 0 || layout.listsTokens()) {
      return spaced > 0;
    }
    return segments.stream().anyMatch(segment -> !segment.words.isEmpty())
        ? segments.stream()
            .flatMap(segment -> segment.words.stream())
            .anyMatch(word -> layout.spelling(word).startsWith(" "))
        : 2 * spaced > texts.size();
  }
}
