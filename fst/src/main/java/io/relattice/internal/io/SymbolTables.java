package io.relattice.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads {@code words.txt}: a word and its label on each line. */
public final class SymbolTables {
  private static final Pattern EPSILON_LINE =
      Pattern.compile("\\s*+[^\\x00- \\d]++[ \\t]++0[ \\t]*+\\R");
  private static final int SNIFFED_BYTES = 256;

  private SymbolTables() {}

  /** Whether the input starts as tables do, with a line such as {@code <eps> 0}. */
  public static boolean matches(ByteInput input) {
    return EPSILON_LINE.matcher(new String(input.head(SNIFFED_BYTES), ISO_8859_1)).lookingAt();
  }

  public static Map<Integer, String> read(ByteInput input) {
    Map<Integer, String> wordsByLabel = new HashMap<>();
    LineReader line = LineReader.keepingControls(input);
    while (line.nextNonBlank()) {
      if (line.fieldCount() != 2) {
        throw line.error(
            "expected a word and its id, as in words.txt, found " + Failures.quote(line.line()));
      }
      String word = line.field(0);
      int label = line.natural(1, "a word id");
      String earlier = wordsByLabel.putIfAbsent(label, word);
      if (earlier != null && !earlier.equals(word)) {
        throw line.error(
            "id "
                + label
                + " is given to both "
                + Failures.quote(earlier)
                + " and "
                + Failures.quote(word));
      }
    }
    if (wordsByLabel.isEmpty()) {
      throw new RelatticeException(
          input.name() + ": is empty; expected a word and its id on each line");
    }
    return wordsByLabel;
  }
}
