package io.relattice.internal.nbest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.numerics.Decimals;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The cells of a table's line, as programs and spreadsheets write them. */
public final class Cells {
  private static final Pattern TENSOR = Pattern.compile("tensor\\(\\[?([^,\\])]*)\\]?(,.*)?\\)");

  private Cells() {}

  /**
   * The text as a cell between tabs. A space, which {@link #split} takes off again, keeps a
   * spreadsheet from taking it for a formula.
   */
  public static String quote(String text) {
    if (isFormula(text)) {
      return quote(" " + text);
    }
    return text.startsWith("\"") || text.contains("\t") ? quoted(text) : text;
  }

  /** Splits a line. A quotation mark that does not enclose a whole cell is an ordinary letter. */
  public static List<String> split(String line, char separator) {
    List<String> cells = new ArrayList<>();
    for (int from = 0, end; from <= line.length(); from = end + 1) {
      end = endOfCell(line, from, separator);
      cells.add(
          (isQuoted(line, from, separator)
                  ? unquoted(line.substring(from, end))
                  : line.substring(from, end))
              .strip());
    }
    return cells;
  }

  /** Where the separator after a cell is, or the end of the line. */
  static int endOfCell(String line, int from, char separator) {
    int end = endOfQuoted(line, from, separator);
    end = end >= 0 ? end : line.indexOf(separator, from);
    return end < 0 ? line.length() : end;
  }

  static boolean isQuoted(String line, int from, char separator) {
    return endOfQuoted(line, from, separator) >= 0;
  }

  static String unquoted(String cell) {
    return cell.substring(1, cell.length() - 1).replace("\"\"", "\"");
  }

  static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  /** Whether a spreadsheet would take the text for a formula. */
  static boolean isFormula(String text) {
    return !text.isEmpty() && "=+-@".indexOf(text.charAt(0)) >= 0;
  }

  /** Whether a quoted cell is open at the end of a line. */
  static boolean endsInQuotes(String line, char separator, boolean startsInQuotes) {
    boolean inQuotedCell = startsInQuotes;
    boolean open = startsInQuotes;
    for (int i = 0; i < line.length(); i++) {
      if (line.charAt(i) == '"') {
        inQuotedCell |= i == 0 || line.charAt(i - 1) == separator;
        open = inQuotedCell && !open;
      } else if (!open) {
        inQuotedCell = false;
      }
    }
    return open;
  }

  /** The number in a cell, or NaN. It may have a decimal comma, or be a printed PyTorch tensor. */
  static double number(String cell) {
    byte[] bytes = cell.getBytes(UTF_8);
    double plain = Decimals.parse(bytes, 0, bytes.length);
    if (!Double.isNaN(plain)) {
      return plain;
    }
    Matcher tensor = TENSOR.matcher(cell);
    if (tensor.matches()) {
      return Decimals.parse(tensor.group(1).strip());
    }
    String digits = cell.replaceAll("(?<=\\d)\\h(?=\\d{3})", "");
    // Of a point and a comma, the later one sets off the decimals, and the other the thousands.
    return Decimals.parse(
        digits.lastIndexOf(',') > digits.lastIndexOf('.')
            ? digits.replace(".", "").replace(',', '.')
            : digits.replace(",", ""));
  }

  /** Just past the closing mark of a quoted cell, or -1 if none starts there. */
  private static int endOfQuoted(String line, int from, char separator) {
    if (!line.startsWith("\"", from)) {
      return -1;
    }
    int mark = line.indexOf('"', from + 1);
    while (mark >= 0 && line.startsWith("\"", mark + 1)) {
      mark = line.indexOf('"', mark + 2);
    }
    return mark >= 0 && (mark + 1 == line.length() || line.charAt(mark + 1) == separator)
        ? mark + 1
        : -1;
  }
}
