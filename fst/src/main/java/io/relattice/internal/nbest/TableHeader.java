package io.relattice.internal.nbest;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first line of an n-best table: which column holds what. */
public final class TableHeader {
  /** The columns with a fixed meaning. The first name of each is the one that we write. */
  public enum Role {
    UTTERANCE("utterance|utterance_id|utt|utt_id|uttid|id"),
    RANK("rank"),
    COST("cost"),
    GRAPH("graph|graph_cost|lm_cost"),
    ACOUSTIC("acoustic|acoustic_cost|ac_cost"),
    ACOUSTIC_SCALE("acoustic_scale"),
    WORDS("words|text|hypothesis|hyp|transcript");

    private final String names;

    Role(String names) {
      this.names = names;
    }

    public String heading() {
      return name().toLowerCase(Locale.ROOT);
    }

    private boolean isCalled(String heading) {
      return heading.toLowerCase(Locale.ROOT).matches(names);
    }
  }

  private final char separator;
  private final List<String> headings;
  private final Map<Role, Integer> indexes = new EnumMap<>(Role.class);

  private TableHeader(String line, char separator) {
    this.separator = separator;
    headings = Cells.split(line, separator);
    for (Role role : Role.values()) {
      IntStream.range(0, headings.size())
          .filter(index -> role.isCalled(headings.get(index)))
          .boxed()
          // Our own name goes before another name for the same thing.
          .min(Comparator.comparing(index -> !headings.get(index).equalsIgnoreCase(role.heading())))
          .ifPresent(index -> indexes.put(role, index));
    }
  }

  /** The header, if the line names two columns that we know, between tabs, commas or semicolons. */
  static Optional<TableHeader> parse(String line) {
    return Stream.of('\t', ',', ';')
        .map(separator -> new TableHeader(line, separator))
        .filter(header -> header.indexes.size() >= 2)
        .findFirst();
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

  /** The other columns. One without a name, such as pandas' index, is not among them. */
  int[] furtherIndexes() {
    return IntStream.range(0, headings.size())
        .filter(index -> !indexes.containsValue(index) && !headings.get(index).isEmpty())
        .toArray();
  }
}
