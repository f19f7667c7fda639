package io.relattice.internal.format;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Utterance ids for formats that keep one lattice in a file, and the file names for such ids. */
public final class UtteranceIds {
  private static final Pattern EXTENSIONS =
      Pattern.compile("(?<=.)(\\.(lat|slf|htk|fst|att))?(\\.txt)?$", Pattern.CASE_INSENSITIVE);
  private static final Pattern LIST_EXTENSIONS =
      Pattern.compile(
          "(?<=.)(\\.(wav|flac|mp3|mp4|m4a|ogg|opus|sph|webm|aac|raw|pcm))?(\\.(jsonl?|nbest|score|mesh|cn|sausage|srt|vtt))?$",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern ANY_EXTENSION = Pattern.compile("(?<=.)\\.[a-zA-Z]{2,5}$");
  private static final String FEATURE_EXTENSION =
      "\\.(?i:plp|mfcc?|fbk?|feat?|htk|wav|sph|raw|flac)";
  private static final Pattern UNSAFE_IN_NAME = Pattern.compile("^\\.|[%/\\\\\\p{Cntrl}]");
  private static final Pattern ESCAPED_IN_NAME = Pattern.compile("%(2E|25|2F|5C)");
  private static final Pattern BLANKS = Pattern.compile("[\\x00- ]+");

  private UtteranceIds() {}

  /**
   * The id that the lattice states, else its file's name without extensions. Spaces become
   * underscores, since they would end the id in a transcript.
   *
   * @param stated may be empty
   * @param ordinal counts the lattices of the input from 1
   */
  public static String ofLoneLattice(ByteInput input, String stated, int ordinal) {
    String stem = stem(input.name());
    if (stated.isEmpty()) {
      return withoutBlanks(ordinal == 1 ? stem : stem + "-" + ordinal);
    }
    // HTK states the feature file, such as data/a1.plp, and names the lattice a1.lat.
    boolean namesFeatures = stated.matches("(.*/)?" + Pattern.quote(stem) + FEATURE_EXTENSION);
    return withoutBlanks(namesFeatures ? stem : stated);
  }

  /** The id for a file that holds one utterance's hypotheses: a1 for {@code a1.wav.json.gz}. */
  public static String ofFile(ByteInput input) {
    return withoutBlanks(LIST_EXTENSIONS.matcher(stem(input.name())).replaceFirst(""));
  }

  /** The same for a file of any format, whose extension may be any few letters. */
  public static String ofAnyFile(String fileName) {
    String stem = stem(fileName);
    boolean unchanged = FileNames.uncompressed(fileName).endsWith(stem);
    return ofAudio(unchanged ? ANY_EXTENSION.matcher(stem).replaceFirst("") : stem);
  }

  /** The id for an audio file: its name without directory and extension. */
  public static String ofAudio(String path) {
    String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    return withoutBlanks(LIST_EXTENSIONS.matcher(name).replaceFirst(""));
  }

  public static String withoutBlanks(String id) {
    for (int i = 0; i < id.length(); i++) {
      if (id.charAt(i) <= ' ') {
        return BLANKS.matcher(id).replaceAll("_");
      }
    }
    return id;
  }

  /** A name that stays inside its directory and is not hidden there. */
  public static String fileName(String id, String extension) {
    return UNSAFE_IN_NAME
            .matcher(id)
            .replaceAll(
                match ->
                    "%"
                        + HexFormat.of()
                            .withUpperCase()
                            .toHexDigits((byte) match.group().charAt(0)))
        + extension;
  }

  private static String stem(String inputName) {
    if (inputName.equals(ByteInput.STANDARD_INPUT) || inputName.endsWith("|")) {
      return "stdin";
    }
    String name =
        EXTENSIONS
            .matcher(FileNames.uncompressed(inputName.substring(inputName.lastIndexOf('/') + 1)))
            .replaceFirst("");
    return ESCAPED_IN_NAME
        .matcher(name)
        .replaceAll(
            match ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(match.group(1), 16))));
  }
}
