package io.relattice.internal.nbest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.nbest.TableHeader.Role;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.utterance.ScoreColumn;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Reads a table of transcripts or n-best lists. Where there is a {@code cost} column, it is the
 * total: the graph cost is what remains of it after the acoustic cost and the weighted columns. So
 * a table decodes as it stands, and giving a part another weight replaces what that part had added.
 */
public final class TableReader {
  private static final int SNIFFED_BYTES = 1 << 14;
  // Leaves room for a spreadsheet that saved two decimals.
  private static final double SUM_TOLERANCE = 0.1;

  private final ByteInput input;
  private final LineReader line;
  private final Purpose purpose;
  private final Log log;
  private final ListCollector lists;
  private final TableHeader header;
  private final int[] further;
  private final List<ScoreColumn> columns;
  private final long[] firstLinesWithoutNumber;
  private final Tally unequalSums = new Tally();
  private boolean joined;
  private long rowLine;
  private List<String> cells = List.of();

  private TableReader(ByteInput input, ReadOptions options) {
    this.input = input;
    line = new LineReader(input);
    purpose = options.purpose();
    log = options.isDecoding() ? options.log() : Log.SILENT;
    lists = new ListCollector(input.name(), options);
    header = readHeader(line, purpose);
    for (Role role : List.of(Role.UTTERANCE, Role.WORDS)) {
      if (!header.has(role) && options.isDecoding()) {
        throw line.error(
            "an n-best table needs a column named "
                + role.heading()
                + "; found "
                + Failures.quote(line.line()));
      }
    }
    // Only the second pass can give a weight to a column that has none.
    further =
        Arrays.stream(header.furtherIndexes())
            .filter(
                index ->
                    options.isDecoding()
                        || ScoreColumn.parse(header.headings().get(index)).weight().isPresent())
            .toArray();
    columns =
        Arrays.stream(further).mapToObj(header.headings()::get).map(ScoreColumn::parse).toList();
    Set<String> names = new HashSet<>();
    for (ScoreColumn column : columns) {
      if (!names.add(column.name())
          || (column.weight().isEmpty()
              && Arrays.stream(Role.values())
                  .anyMatch(role -> role.heading().equals(column.name())))) {
        throw line.error("two columns are named " + Failures.quote(column.name()) + "; rename one");
      }
    }
    firstLinesWithoutNumber = new long[further.length];
  }

  /** Whether the input starts with the header of a table, perhaps under a title. */
  public static boolean matches(ByteInput input) {
    String head = new String(input.head(SNIFFED_BYTES), ISO_8859_1);
    return head.indexOf(0) < 0
        && head.lines()
            .filter(text -> !text.isBlank())
            .limit(TableHeader.MOST_TITLE_LINES + 1)
            .anyMatch(text -> TableHeader.parse(text, Purpose.DECODING).isPresent());
  }

  /** Reads the whole input, and closes it. */
  public static RecordingReader read(ByteInput input, ReadOptions options) {
    try (input) {
      return new TableReader(input, options).readRows();
    }
  }

  static TableHeader readHeader(LineReader line, Purpose purpose) {
    while (line.nextNonBlank()) {
      Optional<TableHeader> header = TableHeader.parse(line.line(), purpose);
      if (header.isPresent()) {
        return header.get();
      }
    }
    throw line.error("expected the header of an n-best table");
  }

  private RecordingReader readRows() {
    while (line.nextNonBlank()) {
      readCells();
      // Tables that were joined with cat repeat their header.
      if (cells.equals(header.headings())) {
        joined = true;
      } else if (!cells.stream().allMatch(String::isEmpty)) {
        readRow();
      }
    }
    input.setContext("");
    if (!line.isTerminated()) {
      RecordingReader.warnOfMissingLineBreak(input, log);
    }
    unequalSums.warn(
        log,
        "row",
        "of "
            + input.name()
            + " whose cost is not the sum of its parts (the cost counts; a column that is not part"
            + " of it needs a heading without :WEIGHT)");
    for (int i = 0; i < further.length; i++) {
      if (firstLinesWithoutNumber[i] > 0) {
        log.warn(
            input.name()
                + ": column "
                + Failures.quote(columns.get(i).name())
                + " is ignored, as line "
                + firstLinesWithoutNumber[i]
                + " has no number in it");
      }
    }
    int[] kept =
        IntStream.range(0, further.length).filter(i -> firstLinesWithoutNumber[i] == 0).toArray();
    return lists.finish(
        Arrays.stream(kept).mapToObj(columns::get).toList(), kept, purpose == Purpose.DECODING);
  }

  /** A quoted cell may hold line breaks, unless its row is whole: Common Voice quotes nothing. */
  private void readCells() {
    char separator = header.separator();
    String first = line.line();
    rowLine = line.lineNumber();
    cells = Cells.split(first, separator);
    boolean whole = separator == '\t' && cells.size() >= header.headings().size();
    if (whole || !Cells.endsInQuotes(first, separator, false)) {
      return;
    }
    StringBuilder row = new StringBuilder(first);
    do {
      if (!line.next() || row.length() > Limits.LINE_BYTES) {
        throw line.error(
            "the quotation mark that opens a cell on line " + rowLine + " is not closed");
      }
      row.append(' ').append(line.line());
    } while (Cells.endsInQuotes(line.line(), separator, true));
    cells = Cells.split(row.toString(), separator);
  }

  /**
   * An id may be the name of an audio file, and have spaces. In an n-best table they show damage.
   */
  private String id() {
    if (!header.has(Role.UTTERANCE)) {
      return lists.nextPosition();
    }
    String id = cell(header.indexOf(Role.UTTERANCE));
    boolean spaced = id.chars().anyMatch(c -> c <= ' ');
    if (id.isEmpty() || (spaced && (header.isRanked() || cells.size() == 1))) {
      throw line.error(
          "expected an utterance id without spaces, found "
              + Failures.quote(id)
              + "; are the cells separated as in the header?");
    }
    return spaced ? UtteranceIds.withoutBlanks(id) : id;
  }

  private void readRow() {
    input.setContext("");
    String id = id();
    input.setContext("utterance " + id);
    requireCellCount();
    double[] scores = new double[further.length];
    double weighted = 0;
    for (int i = 0; i < scores.length; i++) {
      scores[i] = score(i);
      weighted += CostScales.weigh(columns.get(i).weight().orElse(0), scores[i]);
    }
    double acoustic = cost(Role.ACOUSTIC, 0);
    double scale = cost(Role.ACOUSTIC_SCALE, CostScales.DEFAULT_ACOUSTIC_SCALE);
    if (scale < 0 || scale > Float.MAX_VALUE) {
      throw expected("an acoustic scale from 0", header.indexOf(Role.ACOUSTIC_SCALE));
    } else if (header.has(Role.ACOUSTIC_SCALE)) {
      lists.setAcousticScale(id, scale);
    }
    // Joined tables may be the lists of several systems for the same utterances.
    if ((header.has(Role.RANK) && !joined) || (!header.isRanked() && !purpose.wantsHypotheses())) {
      lists.separateIfRepeated(id, rank());
    }
    lists.add(
        id,
        new NbestList.Row(
            rank(),
            lists.tokensOf(cell(header.indexOf(Role.WORDS))),
            graphCost(scale * acoustic + weighted),
            (float) acoustic,
            scores),
        rowLine);
  }

  /** Editors strip the tab before an empty last cell, so that one may be missing. */
  private void requireCellCount() {
    List<String> headings = header.headings();
    int needed = headings.size();
    while (headings.get(needed - 1).isEmpty()) {
      needed--;
    }
    // Writers of transcripts drop all empty cells at the end of a row.
    int least =
        header.isRanked() || purpose == Purpose.DECODING ? needed - 1 : header.indexOf(Role.WORDS);
    if (cells.size() < least
        || cells.stream().skip(headings.size()).anyMatch(cell -> !cell.isEmpty())) {
      throw line.error(
          "expected "
              + needed
              + " cells as in the header, found "
              + cells.size()
              + (cells.size() > needed
                  ? "; text that holds the separator needs quotation marks"
                  : ""));
    }
  }

  private double graphCost(double otherParts) {
    double written = cost(Role.GRAPH, 0);
    if (!header.has(Role.COST)) {
      return written;
    }
    double remainder = cost(Role.COST, 0) - otherParts;
    if (!Double.isFinite(remainder)) {
      return Double.POSITIVE_INFINITY;
    } else if (header.has(Role.GRAPH)
        && Math.abs(remainder - written) > SUM_TOLERANCE + 1e-6 * Math.abs(otherParts)) {
      unequalSums.add("line " + line.lineNumber());
    }
    return remainder;
  }

  private int rank() {
    double rank = header.has(Role.RANK) ? Cells.number(cell(header.indexOf(Role.RANK))) : 0;
    if (rank != (int) rank) {
      throw expected("a whole number", header.indexOf(Role.RANK));
    }
    return (int) rank;
  }

  private double score(int column) {
    double value = Cells.number(cell(further[column]));
    if (Double.isNaN(value) && columns.get(column).weight().isPresent()) {
      throw expected("a number", further[column]);
    } else if (Double.isNaN(value) && firstLinesWithoutNumber[column] == 0) {
      firstLinesWithoutNumber[column] = line.lineNumber();
    }
    return value;
  }

  private double cost(Role role, double otherwise) {
    double value = header.has(role) ? Cells.number(cell(header.indexOf(role))) : otherwise;
    if (!ScoreKind.isCost(value)) {
      throw expected("a number", header.indexOf(role));
    }
    return value;
  }

  private String cell(int index) {
    return index < cells.size() ? cells.get(index) : "";
  }

  private RelatticeException expected(String what, int index) {
    return line.error(
        "expected "
            + what
            + " in column "
            + Failures.quote(header.headings().get(index))
            + ", found "
            + Failures.quote(cell(index)));
  }
}
