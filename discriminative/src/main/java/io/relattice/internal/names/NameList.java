package io.relattice.internal.names;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.nbest.Cells;
import io.relattice.internal.words.Spaces;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names that may have been said: the same in all recordings, or a list for each. Immutable. */
public final class NameList {
  private static final NameIndex NONE = new NameIndex(List.of());

  private static final double UNCOMMON = 7;
  private static final double RARE = 9;
  private static final int LONGEST_ACRONYM = 5;

  private final List<String> sharedLines;
  private final Pronunciations lexicon;
  private final Map<String, List<String>> linesById;
  private final @Nullable NameIndex shared;
  private final boolean isInCapitals;
  private final boolean isInBothCases;

  private NameList(
      List<String> lines, Map<String, List<String>> linesById, Pronunciations lexicon) {
    sharedLines = lines;
    this.lexicon = lexicon;
    this.linesById = linesById;
    shared = linesById.isEmpty() ? index(lines) : null;
    boolean hasSmall = false;
    boolean hasCapital = false;
    boolean hasLong = false;
    for (List<String> own : linesById.isEmpty() ? List.of(lines) : linesById.values()) {
      for (String line : own) {
        String name = line.contains(" = ") ? line.substring(0, line.indexOf(" = ")) : line;
        hasSmall = hasSmall || !name.equals(name.toUpperCase(Locale.ROOT));
        hasCapital = hasCapital || !name.equals(name.toLowerCase(Locale.ROOT));
        hasLong |= line.length() > LONGEST_ACRONYM;
      }
    }
    // A few acronyms are meant as they are.
    isInCapitals = !hasSmall && hasLong;
    isInBothCases = hasCapital && !isInCapitals;
  }

  /** Each line is a name or a phrase, perhaps with {@code = how it sounds} after it. */
  public static NameList of(Collection<String> lines, Pronunciations lexicon) {
    return new NameList(List.copyOf(lines), Map.of(), lexicon);
  }

  /** Reads such lines, or a table whose header has {@code id} and {@code name}. */
  public static NameList read(ByteInput input, Pronunciations lexicon) {
    List<String> lines = new ArrayList<>();
    Map<String, List<String>> byId = new HashMap<>();
    List<String> header = List.of();
    char separator = '\t';
    for (LineReader line = new LineReader(input); line.nextNonBlank(); ) {
      if (line.field(0).equals("#")) {
        continue;
      } else if (header.isEmpty() && lines.isEmpty()) {
        String first = line.line().toLowerCase(Locale.ROOT);
        separator = first.contains("\t") ? '\t' : first.contains(";") ? ';' : ',';
        header =
            Cells.split(first, separator).containsAll(List.of("id", "name"))
                ? Cells.split(first, separator)
                : header;
        if (!header.isEmpty()) {
          continue;
        }
      }
      if (header.isEmpty() && line.line().contains("=>")) {
        throw line.error("expected a name, found a rule; give rules as --model");
      } else if (header.isEmpty()) {
        lines.add(line.line());
        continue;
      }
      List<String> cells = Cells.split(line.line(), separator);
      if (cells.size() <= Math.max(header.indexOf("id"), header.indexOf("name"))
          || cells.size() > header.size()) {
        throw line.error(
            "expected " + header.size() + " cells as in the header, found " + cells.size());
      }
      byId.computeIfAbsent(
              UtteranceIds.withoutBlanks(cells.get(header.indexOf("id"))),
              unused -> new ArrayList<>())
          .add(cells.get(header.indexOf("name")));
    }
    if (lines.isEmpty() && byId.isEmpty()) {
      throw new RelatticeException(input.name() + ": has no names; expected one on each line");
    }
    return new NameList(lines, byId, lexicon);
  }

  /** Whether a recording has names. */
  public boolean covers(String recordingId) {
    return shared != null || linesById.containsKey(recordingId);
  }

  /** Whether all recordings have the same names. */
  public boolean isShared() {
    return shared != null;
  }

  /** The rarest word of each of a recording's names, unless that is an everyday one. */
  public List<String> rareWords(String recordingId) {
    List<String> rare = new ArrayList<>();
    for (String line :
        shared != null ? sharedLines : linesById.getOrDefault(recordingId, List.of())) {
      List<String> words =
          isPlainWord(line)
              ? List.of(line.toLowerCase(Locale.ROOT))
              : ListedName.wordsOf(Spaces.split(line.split(" = ", 2)[0], word -> false));
      String rarest =
          words.size() == 1
              ? words.get(0)
              : words.stream().max(Comparator.comparingDouble(WordRanks::rarity)).orElse("a");
      if (WordRanks.rarity(rarest) > (words.size() == 1 ? UNCOMMON : RARE)) {
        rare.add(rarest);
      }
    }
    return rare;
  }

  private static boolean isPlainWord(String line) {
    for (int i = 0; i < line.length(); i++) {
      if (line.charAt(i) >= 0x80 || !Character.isLetter(line.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  /** That of a table is built anew at each call. */
  NameIndex indexFor(String recordingId) {
    return shared != null
        ? shared
        : covers(recordingId) ? index(linesById.getOrDefault(recordingId, List.of())) : NONE;
  }

  Pronunciations lexicon() {
    return lexicon;
  }

  /** Whether it has no small letter, and so does not tell how names are written. */
  boolean isInCapitals() {
    return isInCapitals;
  }

  /** Whether it tells where names have capitals. */
  boolean isInBothCases() {
    return isInBothCases;
  }

  private NameIndex index(List<String> lines) {
    List<ListedName> names = new ArrayList<>(lines.size());
    lines.forEach(line -> names.addAll(ListedName.of(line, lexicon)));
    return new NameIndex(names);
  }
}
