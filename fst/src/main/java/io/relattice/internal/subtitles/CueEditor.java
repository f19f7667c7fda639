package io.relattice.internal.subtitles;

import io.relattice.internal.format.EditableText;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.SegmentEditor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Changes the words of subtitles. A cue that loses all its words stays, with its number and times.
 */
final class CueEditor extends SegmentEditor {
  CueEditor(FileFormat format) {
    super(format);
  }

  @Override
  protected void edit(String name, EditableText file, ReadOptions options, List<Edited> segments) {
    Map<Integer, Edited> byIndex = new HashMap<>();
    segments.forEach(segment -> byIndex.put(segment.index(), segment));
    CueText cueText = new CueText();
    int index = 0;
    for (Cue cue : Cue.readAll(bytesOf(name, file.text()))) {
      int start = file.lineStart(cue.line());
      int end =
          cue.lines().isEmpty()
              ? start
              : file.lineEnd(cue.lines().get(cue.lines().size() - 1).number());
      EditableText own = new EditableText(file.text().substring(start, end));
      boolean changed = false;
      for (CueText.Turn turn :
          cueText.turnsOf(
              cue,
              line ->
                  file.lineStart(line.number())
                      + file.line(line.number()).lastIndexOf(line.text())
                      - start)) {
        Edited segment = byIndex.get(index++);
        if (segment != null) {
          edit(
              name,
              segment,
              turn.text(),
              text -> CueText.escape(text, cue.isWebVtt()),
              options,
              own);
          changed = true;
        }
      }
      if (changed) {
        file.replace(start, end, withoutEmptiedLines(own));
      }
    }
  }

  /** A blank line would end the cue, and a speaker's dash alone says nothing. */
  private static String withoutEmptiedLines(EditableText cue) {
    EditableText edited = new EditableText(cue.edited());
    for (int line = 2; line <= edited.lineCount(); line++) {
      if (edited.line(line).matches("[\\h\\-–—]*") && !edited.line(line).equals(cue.line(line))) {
        edited.replace(edited.lineEnd(line - 1), edited.lineEnd(line), "");
      }
    }
    return edited.edited();
  }
}
