package io.relattice.internal.nbest;

import static java.util.Objects.requireNonNull;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.FieldNames;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.log.Failures;
import io.relattice.internal.text.IdEvidence;
import io.relattice.internal.utterance.ScoreColumn;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The header line of a table: which column holds what. */
public final class TableHeader {
  /** The columns with a fixed meaning, and the other names that they are known by. */
  public enum Role {
    UTTERANCE("utterance_id utt utt_id uttid id"),
    RANK(""),
    COST(""),
    GRAPH("graph_cost lm_cost"),
    ACOUSTIC("acoustic_cost ac_cost"),
    ACOUSTIC_SCALE(""),
    WORDS("text hypothesis hyp transcript");

    private final String aliases;

    Role(String aliases) {
      this.aliases = aliases;
    }

    public String heading() {
      return name().toLowerCase(Locale.ROOT);
    }

    private List<String> names() {
      return List.of((heading() + " " + aliases).strip().split(" ", -1));
    }
  }

  /** A title may stand above the header. */
  static final int MOST_TITLE_LINES = 8;

  private static final char[] SEPARATORS = {'\t', ',', ';', '|'};
  private static final String HEADING = "[\\w.:/()#%-]{0,40}";

  private final char separator;
  private final List<String> headings;
  private final List<String> names;
  private final Map<Role, Integer> indexes = new EnumMap<>(Role.class);
  private final int usualNames;

  private TableHeader(String line, char separator, Purpose purpose) {
    this.separator = separator;
    headings = Cells.split(line, separator);
    names = headings.stream().map(ScoreColumn::plain).toList();
    for (Role role : Role.values()) {
      assign(role, role.names());
    }
    usualNames = indexes.size();
    // Where both are there, "text" is what was said. In an n-best table, our own names come first.
    if (!(isRanked() && purpose.wantsHypotheses() && names.contains(Role.WORDS.heading()))) {
      assign(Role.WORDS, FieldNames.texts(purpose));
    }
    if (!isRanked() || !has(Role.UTTERANCE)) {
      assign(Role.UTTERANCE, FieldNames.IDS);
    }
  }

  /** The header, if the line is one, with tabs, commas, semicolons or bars between its cells. */
  static Optional<TableHeader> parse(String line, Purpose purpose) {
    for (char separator : SEPARATORS) {
      if (line.indexOf(separator) >= 0) {
        TableHeader header = new TableHeader(line, separator, purpose);
        if (purpose == Purpose.DECODING
            ? header.usualNames >= 2 || (header.namesText(line) && header.has(Role.UTTERANCE))
            : header.namesText(line)) {
          return Optional.of(header);
        }
      }
    }
    return Optional.empty();
  }

  /** Whether transcripts start with a header. One with ids but no text is an error. */
  static boolean isAmong(List<String> lines, String fileName) {
    for (int i = 0; i < Math.min(MOST_TITLE_LINES + 1, lines.size()); i++) {
      TableHeader header = parse(lines.get(i), Purpose.REFERENCES).orElse(null);
      // "u1<TAB>text" is a line of Kaldi's.
      if (header != null
          && (header.has(Role.UTTERANCE)
              || (i == 0 && !IdEvidence.looksLikeId(header.names.get(0).replace("_", ""))))) {
        return true;
      }
    }
    if (!lines.isEmpty()
        && FileNames.hasExtension(fileName, ".csv", ".tsv")
        && Stream.of(lines.get(0).split("[\t,;]", -1))
            .map(ScoreColumn::plain)
            .anyMatch(FieldNames.IDS::contains)
        && !lines.get(0).contains(" ")) {
      throw new RelatticeException(
          fileName
              + ", line 1: expected a column such as 'text' or 'sentence', found "
              + Failures.quote(lines.get(0).replace('\t', ' ')));
    }
    return false;
  }

  char separator() {
    return separator;
  }

  List<String> headings() {
    return headings;
  }

  boolean has(Role role) {
    return indexes.containsKey(role);
  }

  int indexOf(Role role) {
    return requireNonNull(indexes.get(role));
  }

  /** Whether the rows are ranked hypotheses, and not one transcript each. */
  boolean isRanked() {
    return has(Role.RANK) || has(Role.COST) || has(Role.GRAPH) || has(Role.ACOUSTIC);
  }

  /** The other columns. One without a name, such as pandas' index, is not among them. */
  int[] furtherIndexes() {
    return IntStream.range(0, headings.size())
        .filter(index -> !indexes.containsValue(index) && !headings.get(index).isEmpty())
        .toArray();
  }

  private void assign(Role role, List<String> preferred) {
    preferred.stream()
        .filter(names::contains)
        .findFirst()
        .ifPresent(name -> indexes.put(role, names.indexOf(name)));
  }

  /** A sentence may hold the word "text" between commas, but then also spaces. */
  private boolean namesText(String line) {
    long texts = names.stream().filter(FieldNames.texts(Purpose.REFERENCES)::contains).count();
    return names.size() > 1
        && texts > 0
        && (has(Role.UTTERANCE) || texts > 1 || !line.contains(" "))
        && Patterns.of(HEADING).matcher(names.get(0)).matches();
  }
}
