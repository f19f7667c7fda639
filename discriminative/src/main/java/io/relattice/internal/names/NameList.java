package io.relattice.internal.names;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.nbest.Cells;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names that may have been said: the same in all recordings, or a list for each. Immutable. */
public final class NameList {
  private static final NameIndex NONE = new NameIndex(List.of());

  private final Pronunciations lexicon;
  private final Map<String, List<String>> linesById;
  private final @Nullable NameIndex shared;
  private final boolean isInCapitals;

  private NameList(
      List<String> lines, Map<String, List<String>> linesById, Pronunciations lexicon) {
    this.lexicon = lexicon;
    this.linesById = linesById;
    shared = linesById.isEmpty() ? index(lines) : null;
    isInCapitals =
        Stream.concat(lines.stream(), linesById.values().stream().flatMap(List::stream))
                .noneMatch(
                    line -> line.split(" = ", 2)[0].codePoints().anyMatch(Character::isLowerCase))
            // A few acronyms are meant as they are.
            && Stream.concat(lines.stream(), linesById.values().stream().flatMap(List::stream))
                .anyMatch(line -> line.length() > 5);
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

  private NameIndex index(List<String> lines) {
    List<ListedName> names = new ArrayList<>(lines.size());
    lines.forEach(line -> names.addAll(ListedName.of(line, lexicon)));
    return new NameIndex(names);
  }
}
