package io.relattice.internal.ctc;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The tokens of a CTC model, by the columns of its output. */
public record TokenList(String fileName, List<String> names) {
  private static final int MOST = 1 << 20;

  /** Reads a token on each line, lines of a token and its column, or JSON with either. */
  public static TokenList read(ByteInput input) {
    String head = input.headText(64).stripLeading();
    List<String> names = head.matches("(?s)[{\\[]\\s*\".*") ? fromJson(input) : fromLines(input);
    // icefall lists the symbols that its graphs need after those of the model.
    while (!names.isEmpty() && names.get(names.size() - 1).matches("#\\d+")) {
      names.remove(names.size() - 1);
    }
    if (names.size() < 2 || names.size() >= MOST) {
      throw new RelatticeException(
          input.name()
              + ": has "
              + Decimals.counted(names.size(), "token")
              + "; expected one for each column of the CTC output, on lines of their own or as in"
              + " vocab.json");
    }
    return new TokenList(input.name(), List.copyOf(names));
  }

  private static List<String> fromLines(ByteInput input) {
    List<String> lines = new ArrayList<>();
    for (LineReader line = new LineReader(input); line.next(); ) {
      lines.add(line.line());
    }
    while (!lines.isEmpty() && lines.get(lines.size() - 1).isEmpty()) {
      lines.remove(lines.size() - 1);
    }
    Pattern numbered = Pattern.compile("^(.*?)[ \\t](\\d{1,9})[ \\t]*$");
    List<String> filled = lines.stream().filter(line -> !line.isBlank()).toList();
    if (!filled.isEmpty() && filled.stream().allMatch(line -> numbered.matcher(line).matches())) {
      Map<Integer, String> byColumn = new HashMap<>();
      for (String line : filled) {
        String token = numbered.matcher(line).replaceFirst("$1");
        put(
            token.isBlank() ? " " : token.strip(),
            Integer.parseInt(numbered.matcher(line).replaceFirst("$2")),
            byColumn,
            input);
      }
      return inOrder(byColumn, input);
    }
    // SentencePiece writes a score after each piece.
    lines.replaceAll(line -> line.isBlank() ? line : line.replaceFirst("\\t.*", "").strip());
    return lines;
  }

  private static List<String> fromJson(ByteInput input) {
    Map<Integer, String> byColumn = new HashMap<>();
    try (JsonParser json = new JsonFactory().createParser(input.asStream())) {
      boolean isList = json.nextToken() == JsonToken.START_ARRAY;
      for (JsonToken next;
          (next = json.nextToken()) != (isList ? JsonToken.END_ARRAY : JsonToken.END_OBJECT); ) {
        String token = json.getText();
        if (isList
            ? next != JsonToken.VALUE_STRING
            : json.nextToken() != JsonToken.VALUE_NUMBER_INT) {
          throw new RelatticeException(
              input.name()
                  + ": expected each token with the number of its column, as in vocab.json, but"
                  + " found something else at "
                  + Failures.quote(String.valueOf(token)));
        }
        put(token, isList ? byColumn.size() : json.getIntValue(), byColumn, input);
      }
    } catch (IOException e) {
      throw new RelatticeException(
          input.name() + ": is damaged or cut short; expected JSON such as {\"a\": 0, \"b\": 1}",
          e);
    }
    return inOrder(byColumn, input);
  }

  private static void put(
      String token, int column, Map<Integer, String> byColumn, ByteInput input) {
    if (byColumn.put(column, token) != null) {
      throw new RelatticeException(input.name() + ": has two tokens for column " + column);
    }
  }

  private static List<String> inOrder(Map<Integer, String> byColumn, ByteInput input) {
    int first = byColumn.containsKey(0) ? 0 : 1;
    List<String> names = new ArrayList<>(first == 0 ? List.of() : List.of(Alphabet.BLANK));
    for (int column = first; column < first + byColumn.size(); column++) {
      String token = byColumn.get(column);
      if (token == null) {
        throw new RelatticeException(input.name() + ": has no token for column " + column);
      }
      names.add(token);
    }
    return names;
  }
}
