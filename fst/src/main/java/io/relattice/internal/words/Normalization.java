package io.relattice.internal.words;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.numerics.Decimals;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which differences of spelling make no error. It turns each word into none, one or several on its
 * own, so that it applies to lattices as it does to text, and it leaves its own results as they
 * are. Immutable.
 */
public final class Normalization implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Replacements of replacements, as in "ok", "o.k.", "okay". */
  private static final int LONGEST_CHAIN = 8;

  public static final Normalization NONE =
      new Normalization(false, false, false, Set.of(), Map.of());

  /** Words as a listener hears them: without letter case and punctuation. */
  public static final Normalization LOOSE =
      new Normalization(true, true, false, Set.of(), Map.of());

  private final boolean fold;
  private final boolean stripPunctuation;
  private final boolean characters;
  private final TreeSet<String> ignored;
  private final TreeMap<String, List<String>> spellings = new TreeMap<>();
  private final HashMap<String, List<String>> replacements = new HashMap<>();

  /**
   * The steps apply in the order of the parameters, but for {@code characters}, which comes last.
   *
   * @param fold whether letter case and Unicode normalization are ignored
   * @param characters whether each character counts as a word
   * @param spellings the words that replace a word; they may have replacements of their own
   */
  public Normalization(
      boolean fold,
      boolean stripPunctuation,
      boolean characters,
      Set<String> ignored,
      Map<String, List<String>> spellings) {
    this.fold = fold;
    this.stripPunctuation = stripPunctuation;
    this.characters = characters;
    this.ignored = new TreeSet<>(ignored);
    spellings.forEach((word, others) -> this.spellings.put(word, List.copyOf(others)));
    this.spellings.forEach((word, others) -> replacements.put(key(word), others));
    ignored.forEach(word -> replacements.put(key(word), List.of()));
  }

  public boolean fold() {
    return fold;
  }

  public boolean stripPunctuation() {
    return stripPunctuation;
  }

  public boolean characters() {
    return characters;
  }

  public Set<String> ignored() {
    return Collections.unmodifiableSet(ignored);
  }

  public Map<String, List<String>> spellings() {
    return Collections.unmodifiableMap(spellings);
  }

  public Normalization withFold(boolean value) {
    return new Normalization(value, stripPunctuation, characters, ignored, spellings);
  }

  public Normalization withStripPunctuation(boolean value) {
    return new Normalization(fold, value, characters, ignored, spellings);
  }

  public Normalization withCharacters(boolean value) {
    return value == characters
        ? this
        : new Normalization(fold, stripPunctuation, value, ignored, spellings);
  }

  /** All that either does. Where both respell a word, the other one counts. */
  public Normalization and(Normalization other) {
    if (isNone() || other.isNone() || equals(other)) {
      return isNone() ? other : this;
    }
    Set<String> allIgnored = new HashSet<>(ignored);
    allIgnored.addAll(other.ignored);
    Map<String, List<String>> allSpellings = new HashMap<>(spellings);
    allSpellings.putAll(other.spellings);
    return new Normalization(
        fold || other.fold,
        stripPunctuation || other.stripPunctuation,
        characters || other.characters,
        allIgnored,
        allSpellings);
  }

  public boolean isNone() {
    return equals(NONE);
  }

  /** The words that stand for a word. */
  public List<String> words(String word) {
    List<String> words = replacements.isEmpty() ? pieces(word) : replaced(word, List.of());
    return characters
        ? words.stream()
            .flatMapToInt(String::codePoints)
            .filter(letter -> !Character.isSpaceChar(letter))
            .mapToObj(Character::toString)
            .toList()
        : words;
  }

  private List<String> replaced(String word, List<String> beingReplaced) {
    String key = key(word);
    List<String> others = replacements.get(key);
    List<String> pieces = pieces(word);
    if (others == null || beingReplaced.contains(key) || beingReplaced.size() == LONGEST_CHAIN) {
      return pieces.size() > 1 ? allReplaced(pieces, beingReplaced) : pieces;
    }
    return allReplaced(others, Stream.concat(beingReplaced.stream(), Stream.of(key)).toList());
  }

  private List<String> allReplaced(List<String> words, List<String> beingReplaced) {
    return words.stream().flatMap(word -> replaced(word, beingReplaced).stream()).toList();
  }

  private String key(String word) {
    List<String> pieces = pieces(word);
    return pieces.isEmpty() ? word : String.join(" ", pieces);
  }

  private List<String> pieces(String word) {
    String folded = fold ? Folding.fold(word) : word;
    return stripPunctuation ? Punctuation.strip(folded) : List.of(folded);
  }

  /** Writes a byte of flags, the ignored words, and each spelling as a word and its replacement. */
  public void write(ByteOutput output) {
    output.writeByte((fold ? 1 : 0) | (stripPunctuation ? 2 : 0) | (characters ? 4 : 0));
    writeWords(ignored, output);
    output.writeInt(spellings.size());
    spellings.forEach((word, others) -> writeWords(others, output.writeString(word)));
  }

  public static Normalization read(ByteInput input) {
    int flags = input.readByte();
    Set<String> ignored = new HashSet<>(readWords(input));
    Map<String, List<String>> spellings = new HashMap<>();
    for (int left = input.readCount("spellings", Integer.MAX_VALUE); left > 0; left--) {
      spellings.put(input.readString(), readWords(input));
    }
    return new Normalization(
        (flags & 1) != 0, (flags & 2) != 0, (flags & 4) != 0, ignored, spellings);
  }

  private static void writeWords(Collection<String> words, ByteOutput output) {
    output.writeInt(words.size());
    words.forEach(output::writeString);
  }

  private static List<String> readWords(ByteInput input) {
    List<String> words = new ArrayList<>();
    for (int left = input.readCount("words", Integer.MAX_VALUE); left > 0; left--) {
      words.add(input.readString());
    }
    return words;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Normalization that
        && fold == that.fold
        && stripPunctuation == that.stripPunctuation
        && characters == that.characters
        && ignored.equals(that.ignored)
        && spellings.equals(that.spellings);
  }

  @Override
  public int hashCode() {
    return Objects.hash(fold, stripPunctuation, characters, ignored, spellings);
  }

  /** The options that ask for it, or "none". */
  @Override
  public String toString() {
    StringJoiner options = new StringJoiner(" ").setEmptyValue("none");
    if (fold) {
      options.add("--fold");
    }
    if (stripPunctuation) {
      options.add("--strip-punctuation");
    }
    if (characters) {
      options.add("--cer");
    }
    if (!ignored.isEmpty()) {
      options.add("--ignore-words " + String.join(",", ignored));
    }
    if (!spellings.isEmpty()) {
      options.add("--spellings (" + Decimals.counted(spellings.size(), "word") + ")");
    }
    return options.toString();
  }
}
