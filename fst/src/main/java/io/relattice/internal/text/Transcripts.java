package io.relattice.internal.text;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.Utterance;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Failures;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.io.WordCache;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;

/**
 * Word sequences by utterance id, in file order. A line is {@code id word word ...} as in Kaldi,
 * or, if every line has that form, {@code word word ... (id)} as in sclite's trn files.
 */
public final class Transcripts {
  private final String name;
  private final Vocabulary words;
  private final Map<String, int[]> byUtterance;

  /** Transcripts whose word ids refer to {@code words}. */
  public Transcripts(String name, Vocabulary words, Map<String, int[]> byUtterance) {
    this.name = name;
    this.words = words;
    this.byUtterance = Collections.unmodifiableMap(byUtterance);
  }

  /**
   * Reads transcripts, and adds their words to {@code words}.
   *
   * @param fold whether words are stored as {@link Folding} gives them
   */
  public static Transcripts read(ByteInput input, Vocabulary words, boolean fold) {
    WordCache cache = new WordCache(word -> words.add(fold ? Folding.fold(word) : word));
    List<Line> lines = new ArrayList<>();
    LineReader reader = new LineReader(input);
    while (reader.nextNonBlank()) {
      lines.add(new Line(reader, cache));
    }
    boolean trn = isTrn(lines);
    Map<String, int[]> byUtterance = new LinkedHashMap<>();
    for (Line line : lines) {
      String id = trn ? line.last.substring(1, line.last.length() - 1) : line.first;
      if (byUtterance.put(id, line.words(trn, word -> words.add(fold ? Folding.fold(word) : word)))
          != null) {
        throw new RelatticeException(
            input.name()
                + ", line "
                + line.number
                + ": utterance "
                + Failures.quote(id)
                + " appears twice; each line must start with an id of its own");
      }
    }
    return new Transcripts(input.name(), words, byUtterance);
  }

  /** The file's name, for messages. */
  public String name() {
    return name;
  }

  public Vocabulary words() {
    return words;
  }

  public Map<String, int[]> byUtterance() {
    return byUtterance;
  }

  /** The same transcripts with each character as a word of {@code letters}. */
  public Transcripts spelledOut(Vocabulary letters) {
    Map<String, int[]> spelled = new LinkedHashMap<>();
    byUtterance.forEach(
        (id, wordIds) ->
            spelled.put(
                id,
                String.join("", words.words(wordIds))
                    .codePoints()
                    .map(c -> letters.add(Character.toString(c)))
                    .toArray()));
    return new Transcripts(name, letters, spelled);
  }

  /** An utterance's line of Kaldi text. */
  public static String line(Utterance utterance, int[] wordIds) {
    StringBuilder line = new StringBuilder(utterance.id());
    for (int wordId : wordIds) {
      line.append(' ').append(utterance.lattice().vocabulary().word(wordId));
    }
    return line.append('\n').toString();
  }

  /** An utterance's line of an sclite trn file. */
  public static String trnLine(Utterance utterance, int[] wordIds) {
    StringBuilder line = new StringBuilder();
    for (int wordId : wordIds) {
      line.append(utterance.lattice().vocabulary().word(wordId)).append(' ');
    }
    return line.append('(').append(utterance.id()).append(")\n").toString();
  }

  /** Kaldi lines may all end in a word such as "(laughs)", but then that word repeats. */
  private static boolean isTrn(List<Line> lines) {
    Set<String> firsts = new HashSet<>();
    Set<String> lasts = new HashSet<>();
    for (Line line : lines) {
      if (line.last.length() < 3 || !line.last.startsWith("(") || !line.last.endsWith(")")) {
        return false;
      }
      firsts.add(line.first);
      lasts.add(line.last);
    }
    return lasts.size() >= firsts.size();
  }

  /** A line whose first and last fields stay text until it is known which is the id. */
  private static final class Line {
    final long number;
    final String first;
    final String last;
    private final int[] wordIds;

    Line(LineReader reader, WordCache cache) {
      number = reader.lineNumber();
      first = reader.field(0);
      last = reader.field(reader.fieldCount() - 1);
      wordIds = new int[reader.fieldCount()];
      for (int field = 1; field < wordIds.length - 1; field++) {
        wordIds[field] = cache.idOf(reader, field);
      }
    }

    int[] words(boolean trn, ToIntFunction<String> lookup) {
      int count = wordIds.length - 1;
      if (count > 0) {
        wordIds[trn ? 0 : count] = lookup.applyAsInt(trn ? first : last);
      }
      return trn ? Arrays.copyOf(wordIds, count) : Arrays.copyOfRange(wordIds, 1, count + 1);
    }
  }
}
