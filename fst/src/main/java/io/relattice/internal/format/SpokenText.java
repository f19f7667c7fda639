package io.relattice.internal.format;

import io.relattice.internal.recording.WordEdit;
import io.relattice.internal.words.Spaces;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * What is said in a segment, with the place in its file of each letter. Markup has no letters here,
 * so a change of the words leaves it alone.
 */
public final class SpokenText {
  private record Word(int from, int to) {}

  private final StringBuilder letters = new StringBuilder();
  private final IntArrayList starts = new IntArrayList();
  private final IntArrayList ends = new IntArrayList();
  private final int emptyPlace;

  /** {@code emptyPlace} is where words go if there are none yet. */
  public SpokenText(int emptyPlace) {
    this.emptyPlace = emptyPlace;
  }

  /** A stretch of a file without markup. */
  public static SpokenText of(String text, int from, int to) {
    SpokenText spoken = new SpokenText(to);
    spoken.add(text.substring(from, to), from);
    return spoken;
  }

  /** Adds letters that stand in the file as they are. */
  public void add(String plain, int start) {
    for (int i = 0; i < plain.length(); i++) {
      addEscaped(plain.substring(i, i + 1), start + i, start + i + 1);
    }
  }

  /** Adds letters that the file spells in another way. */
  public void addEscaped(String meaning, int start, int end) {
    for (int i = 0; i < meaning.length(); i++) {
      letters.append(meaning.charAt(i));
      starts.add(start);
      ends.add(end);
    }
  }

  /** Adds the end of a line, which no change removes. */
  public void endLine(int place) {
    addEscaped("\n", place, place);
  }

  @Override
  public String toString() {
    return letters.toString();
  }

  /** Its words as a reader with these options takes them. */
  public List<String> words(ReadOptions options) {
    return find(options).stream().map(word -> letters.substring(word.from, word.to)).toList();
  }

  /** Changes words in the file. {@code escape} spells new letters as the file must. */
  public void edit(
      List<WordEdit> edits, ReadOptions options, UnaryOperator<String> escape, EditableText file) {
    List<Word> words = find(options);
    if (words.isEmpty()) {
      String all =
          edits.stream().flatMap(edit -> edit.words().stream()).collect(Collectors.joining(" "));
      boolean follows = emptyPlace > 0 && file.text().charAt(emptyPlace - 1) > ' ';
      boolean precedes = emptyPlace < file.text().length() && file.text().charAt(emptyPlace) > ' ';
      file.replace(
          emptyPlace, emptyPlace, (follows ? " " : "") + escape.apply(all) + (precedes ? " " : ""));
      return;
    }
    List<List<String>> results = WordEdit.inPlaceOfEach(words(options), edits);
    boolean lineHasWord = false;
    for (int i = 0; i < words.size(); i++) {
      Word word = words.get(i);
      lineHasWord &= i > 0 && !breaksLine(words.get(i - 1).to, word.from);
      if (!results.get(i).isEmpty()) {
        respell(word, String.join(" ", results.get(i)), escape, file);
        lineHasWord = true;
      } else {
        boolean isLastOfLine = i + 1 == words.size() || breaksLine(word.to, words.get(i + 1).from);
        delete(
            lineHasWord || (isLastOfLine && !isBeforeText(word))
                ? spaceBefore(word, lineHasWord)
                : word.from,
            lineHasWord ? word.to : spaceAfter(word),
            file);
      }
    }
  }

  private List<Word> find(ReadOptions options) {
    List<Word> words = new ArrayList<>();
    int at = 0;
    for (String word : Spaces.split(toString(), options.words())) {
      at = letters.indexOf(word, at) + word.length();
      if (!options.fillers().contains(word) && options.words().idOf(word) != Vocabulary.EPSILON) {
        words.add(new Word(at - word.length(), at));
      }
    }
    return words;
  }

  /** Only the letters that differ change, so that markup inside the word keeps its place. */
  private void respell(Word word, String other, UnaryOperator<String> escape, EditableText file) {
    int from = word.from;
    int to = word.to;
    int first = 0;
    int last = other.length();
    if (letters.substring(from, to).equals(other)) {
      return;
    }
    while (to - from > 1
        && last > first
        && letters.charAt(to - 1) == other.charAt(last - 1)
        && isPlainMark(to - 1)) {
      to--;
      last--;
    }
    while (to - from > 1
        && last > first
        && letters.charAt(from) == other.charAt(first)
        && isPlainMark(from)) {
      from++;
      first++;
    }
    file.replace(
        starts.getInt(from), starts.getInt(from), escape.apply(other.substring(first, last)));
    delete(from, to, file);
  }

  private boolean isPlainMark(int letter) {
    return ".,;:!?\"'()".indexOf(letters.charAt(letter)) >= 0;
  }

  private void delete(int from, int to, EditableText file) {
    for (int letter = from; letter < to; letter++) {
      file.replace(starts.getInt(letter), ends.getInt(letter), "");
    }
  }

  /** A tab before the first word parts it from an id, and stays. */
  private int spaceBefore(Word word, boolean followsWord) {
    int at = word.from;
    while (at > 0 && isSpace(at - 1) && (followsWord || letters.charAt(at - 1) == ' ')) {
      at--;
    }
    return at;
  }

  private int spaceAfter(Word word) {
    int at = word.to;
    while (at < letters.length() && isSpace(at)) {
      at++;
    }
    return at;
  }

  private boolean isBeforeText(Word word) {
    return spaceAfter(word) > word.to;
  }

  private boolean isSpace(int letter) {
    char own = letters.charAt(letter);
    return own == '\t' || Character.isSpaceChar(own);
  }

  private boolean breaksLine(int from, int to) {
    return letters.substring(from, to).chars().anyMatch(letter -> letter == '\n' || letter == '\r');
  }
}
