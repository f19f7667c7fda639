package io.relattice.internal.text;

import io.relattice.internal.format.FirstLines;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.words.Labels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells from a file's first lines whether they have ids. Sentences must not lose their first words.
 */
public final class IdEvidence {
  private static final String ID_FIRST =
      "(?s)\\h*+(?=[^\\x00- ]*[\\d_]|[^\\x00- ]+[-./][^\\x00- ])[^\\x00- ,;\"|<(\\[{=#]++(\\h.*)?";
  private static final String ID_LAST = "(?s)(.*\\h)?\\([^\\x00- ()]++\\)\\h*";
  // An arc, a final state, or a score where words should be.
  private static final String NUMBERS =
      "(?s)\\h*+(\\d++(\\h++\\d++\\h.*|\\h*|\\h++Infinity)|.*\\x09-?\\d*\\.\\d++(\\x09.*)?|\\S++\\h++-?\\d*\\.\\d++([,\\h].*)?)";

  /** Sphinx writes a score after the id. */
  private static final String SCORE = "-?\\d+\\)";

  /** A few odd lines do not hide a file's format, so that the error can name them. */
  private static final double MOST = 0.9;

  private IdEvidence() {}

  /** Whether they have ids and words, and are no lattice or table of numbers. */
  static boolean isSure(List<String> lines, String name) {
    return lines.stream().anyMatch(text -> text.strip().matches("(?s)\\S+\\h.*"))
        && (allEndInIds(lines)
            || (Patterns.of(ID_FIRST).matcher(lines.get(0)).matches()
                && FirstLines.areMost(count(lines, ID_FIRST), lines)
                && 2 * count(lines, NUMBERS) < lines.size())
            || isTrn(FirstLines.fields(lines), name, false));
  }

  static boolean allEndInIds(List<String> lines) {
    return !lines.isEmpty() && count(lines, ID_LAST) == lines.size();
  }

  /** Other lines may all end in a word such as "(laughs)", but then that word repeats. */
  static boolean isTrn(List<List<String>> lines, String name, boolean idsExpected) {
    Set<String> firsts = new HashSet<>();
    List<String> ids = new ArrayList<>();
    for (List<String> fields : lines) {
      String id = trnId(fields);
      if (id != null && (idsExpected || looksLikeId(id))) {
        firsts.add(fields.get(0));
        ids.add(id);
      }
    }
    int needed = idsExpected ? firsts.size() : ids.size();
    boolean named =
        FileNames.hasExtension(name, ".trn") && !ids.isEmpty() && 2 * ids.size() >= lines.size();
    return (named || areMost(ids.size(), lines)) && new HashSet<>(ids).size() >= needed;
  }

  /** Whether the lines start with names that are no ordinary words, and occur only once. */
  static boolean startWithIds(List<List<String>> lines) {
    Set<String> words = new HashSet<>();
    lines.forEach(fields -> words.addAll(fields.subList(1, fields.size())));
    // Text that is written in labels starts with numbers, too.
    boolean inLabels = words.stream().allMatch(Labels::isNumber);
    long ids =
        lines.stream()
            .map(fields -> fields.get(0))
            .distinct()
            .filter(IdEvidence::looksLikeId)
            .filter(first -> Labels.isNumber(first) ? !inLabels : !words.contains(first))
            .count();
    return lines.size() > 1 && !words.isEmpty() && areMost(ids, lines);
  }

  public static boolean looksLikeId(String word) {
    for (int i = 0; i < word.length(); i++) {
      char letter = word.charAt(i);
      if ((letter >= '0' && letter <= '9') || (i > 0 && "_/".indexOf(letter) >= 0)) {
        return true;
      }
    }
    return word.indexOf('-') != word.lastIndexOf('-');
  }

  static int trnIdField(List<String> fields) {
    int last = fields.size() - 1;
    return last > 0 && Patterns.of(SCORE).matcher(fields.get(last)).matches() ? last - 1 : last;
  }

  static @Nullable String trnId(List<String> fields) {
    int field = trnIdField(fields);
    String marked = fields.get(field) + (field < fields.size() - 1 ? ")" : "");
    return marked.length() > 2 && marked.startsWith("(") && marked.endsWith(")")
        ? marked.substring(1, marked.length() - 1)
        : null;
  }

  private static boolean areMost(long count, List<?> lines) {
    return count > 0 && count >= MOST * lines.size();
  }

  private static long count(List<String> lines, String regex) {
    return lines.stream().filter(Patterns.of(regex).asMatchPredicate()).count();
  }
}
