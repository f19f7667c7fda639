package io.relattice.internal.nbest;

import io.relattice.internal.format.EditableText;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.SegmentEditor;
import io.relattice.internal.format.SpokenText;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.utterance.NbestList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * Changes the words in a table. Of an n-best list, the row that was best gets them, and keeps its
 * costs.
 */
final class TableEditor extends SegmentEditor {
  TableEditor(FileFormat format) {
    super(format);
  }

  @Override
  protected void edit(String name, EditableText file, ReadOptions options, List<Edited> segments) {
    TableHeader header =
        TableReader.readHeader(new LineReader(bytesOf(name, file.text())), options.purpose());
    segments.forEach(segment -> editRow(name, segment, header, options, file));
  }

  private static void editRow(
      String name, Edited segment, TableHeader header, ReadOptions options, EditableText file) {
    List<NbestList.Row> rows = segment.segment().hypotheses().rows();
    int best = segment.segment().bestRow(segment.recording().acousticScale());
    int rank = rows.get(best).rank();
    long equalsBefore = rows.subList(0, best).stream().filter(row -> row.rank() == rank).count();
    for (long line = segment.line(), last; line <= file.lineCount(); line = last + 1) {
      last = lastLineOfRow(file, line, header);
      String row = file.text().substring(file.lineStart(line), file.lineEnd(last));
      if (rows.size() == 1
          || (isRowOf(Cells.split(row, header.separator()), segment.recording().id(), rank, header)
              && equalsBefore-- == 0)) {
        file.replace(
            file.lineStart(line), file.lineEnd(last), edited(name, row, segment, header, options));
        return;
      }
    }
    throw notFound(name, segment);
  }

  private static long lastLineOfRow(EditableText file, long first, TableHeader header) {
    char separator = header.separator();
    boolean isWhole =
        separator == '\t'
            && Cells.split(file.line(first), separator).size() >= header.headings().size();
    long last = first;
    while (!isWhole
        && last < file.lineCount()
        && Cells.endsInQuotes(file.line(last), separator, last > first)) {
      last++;
    }
    return last;
  }

  private static boolean isRowOf(List<String> cells, String id, int rank, TableHeader header) {
    IntFunction<String> cell = index -> index < cells.size() ? cells.get(index) : "";
    return UtteranceIds.withoutBlanks(cell.apply(header.indexOf(TableHeader.Role.UTTERANCE)))
            .equals(id)
        && (!header.has(TableHeader.Role.RANK)
            || Cells.number(cell.apply(header.indexOf(TableHeader.Role.RANK))) == rank);
  }

  private static String edited(
      String name, String given, Edited segment, TableHeader header, ReadOptions options) {
    char separator = header.separator();
    int column = header.indexOf(TableHeader.Role.WORDS);
    // An empty last cell may be missing.
    String row =
        given
            + String.valueOf(separator)
                .repeat(Math.max(0, column + 1 - Cells.split(given, separator).size()));
    int start = 0;
    for (int cell = 0; cell < column; cell++) {
      start = Cells.endOfCell(row, start, separator) + 1;
    }
    int end = Cells.endOfCell(row, start, separator);
    boolean wasQuoted = Cells.isQuoted(row, start, separator);
    EditableText cell =
        new EditableText(
            wasQuoted ? Cells.unquoted(row.substring(start, end)) : row.substring(start, end));
    edit(
        name,
        segment,
        SpokenText.of(cell.text(), 0, cell.text().length()),
        UnaryOperator.identity(),
        options,
        cell);
    String text = cell.edited();
    text = Cells.isFormula(text) && !Cells.isFormula(cell.text()) ? " " + text : text;
    boolean needsQuotes =
        text.indexOf(separator) >= 0
            || (text.startsWith("\"")
                && (separator != '\t' || !cell.text().startsWith("\"") || text.endsWith("\"")));
    return row.substring(0, start)
        + (wasQuoted || needsQuotes ? Cells.quoted(text) : text)
        + row.substring(end);
  }
}
