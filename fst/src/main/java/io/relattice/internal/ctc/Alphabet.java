package io.relattice.internal.ctc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.log.Failures;
import io.relattice.internal.words.Spaces;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What each column of a CTC model's output spells. Immutable. */
final class Alphabet {
  static final String BLANK = "<blank>";

  /** The likeliest first. */
  private static final List<String> BLANK_NAMES =
      List.of(
          BLANK,
          "<blk>",
          "<ctc_blank>",
          "[blank]",
          "<b>",
          "<pad>",
          "[pad]",
          "<eps>",
          "<epsilon>",
          "");

  private static final Set<String> SPACES = Set.of("|", " ", "<space>", "<spc>", "[space]", "<sp>");
  private static final Pattern SILENT =
      Pattern.compile("(?i)[<\\[](/?s|sos|eos|bos|sos/eos|pad|cls|sep|mask|blank|blk)[>\\]]");
  private static final Pattern BYTE = Pattern.compile("<0x(\\p{XDigit}{2})>");

  /**
   * A byte of UTF-8 is spelled as this plus its value until its word is whole. No text has these.
   */
  private static final char FIRST_BYTE = 0xdc00;

  final int blank;
  final String[] texts;
  final boolean[] startsWord;
  final boolean[] endsWord;
  private final String description;

  /** The tokens must fit the width of the frames, which tell the blank if its name does not. */
  Alphabet(TokenList tokens, Frames first) {
    List<String> names = new ArrayList<>(tokens.names());
    List<String> folded = names.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    int[] wins = first.wins();
    int named =
        BLANK_NAMES.stream()
            .mapToInt(folded::indexOf)
            .filter(column -> column >= 0)
            .findFirst()
            .orElse(-1);
    String how = ", which wins most frames";
    if (wins.length > names.size()) {
      blank = wins[0] > wins[names.size()] ? 0 : names.size();
      names.add(blank, BLANK);
      how = ", which the tokens do not list";
    } else if (named >= 0) {
      blank = named;
      how = " (" + Failures.quote(names.get(blank)) + ")";
    } else {
      blank =
          IntStream.range(0, wins.length)
              .boxed()
              .max(Comparator.comparingInt(column -> wins[column]))
              .orElseThrow();
    }
    names.set(blank, BLANK);
    texts = new String[names.size()];
    startsWord = new boolean[texts.length];
    endsWord = new boolean[texts.length];
    description = spell(names) + "; the blank is column " + blank + how;
  }

  /** For the summary. */
  String description() {
    return description;
  }

  /** The words of each frame's best token, as a recognizer writes them without a search. */
  List<String> greedyWords(Frames frames) {
    StringBuilder text = new StringBuilder();
    for (int frame = 0, last = blank; frame < frames.count(); frame++) {
      int token = frames.columns.getInt(frames.firstCells.getInt(frame));
      if (token != last && token != blank) {
        text.append(startsWord[token] ? " " : "")
            .append(texts[token])
            .append(endsWord[token] ? " " : "");
      }
      last = token;
    }
    return Spaces.split(decoded(text.toString()), word -> true);
  }

  /** A word whose bytes have become letters. */
  static String decoded(String spelled) {
    boolean hasBytes = false;
    for (int i = 0; i < spelled.length() && !hasBytes; i++) {
      hasBytes = isByte(spelled.charAt(i));
    }
    if (!hasBytes) {
      return spelled;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    spelled
        .codePoints()
        .forEach(
            letter ->
                bytes.writeBytes(
                    isByte(letter)
                        ? new byte[] {(byte) letter}
                        : Character.toString(letter).getBytes(UTF_8)));
    return bytes.toString(UTF_8);
  }

  private static boolean isByte(int letter) {
    return letter >= FIRST_BYTE && letter <= FIRST_BYTE + 0xff;
  }

  /** Returns what kind of tokens they are. */
  private String spell(List<String> names) {
    boolean marksStarts =
        names.stream()
            .anyMatch(name -> name.startsWith("▁") || (name.startsWith("Ġ") && name.length() > 1));
    boolean marksRests =
        !marksStarts && names.stream().anyMatch(name -> name.startsWith("##") && name.length() > 2);
    // A bar is a letter where there is a real space.
    Set<String> spaces =
        marksStarts || marksRests || names.contains(" ") ? Set.of(" ", "<space>") : SPACES;
    boolean hasSpaces =
        names.stream().anyMatch(name -> spaces.contains(name.toLowerCase(Locale.ROOT)));
    boolean marksUnspaced =
        names.stream().anyMatch(name -> name.startsWith("▁") && isUnspaced(name));
    for (int column = 0; column < texts.length; column++) {
      String name = names.get(column);
      String text = name;
      if (SILENT.matcher(name).matches()) {
        text = "";
      } else if (spaces.contains(name.toLowerCase(Locale.ROOT))) {
        text = "";
        startsWord[column] = true;
      } else if (BYTE.matcher(name).matches()) {
        int value = Integer.parseInt(name.substring(3, 5), 16);
        text =
            value <= ' ' ? "" : String.valueOf((char) (value < 0x80 ? value : FIRST_BYTE + value));
      } else if (marksStarts && (name.startsWith("▁") || name.startsWith("Ġ"))) {
        text = name.substring(1);
        startsWord[column] = true;
      } else if (marksRests) {
        startsWord[column] = !name.startsWith("##");
        text = startsWord[column] ? name : name.substring(2);
      } else if (!hasSpaces && (!marksStarts || (isUnspaced(name) && !marksUnspaced))) {
        // Where nothing marks the ends of words, each token is one.
        startsWord[column] = true;
        endsWord[column] = true;
      }
      texts[column] = String.join("", Spaces.split(text, word -> false));
    }
    return marksStarts || marksRests
        ? "word pieces"
        : hasSpaces ? "characters" : "tokens that are words";
  }

  private static boolean isUnspaced(String name) {
    return name.codePoints().anyMatch(Spaces::isOfUnspacedScript);
  }
}
