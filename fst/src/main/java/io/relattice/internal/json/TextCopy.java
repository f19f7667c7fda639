package io.relattice.internal.json;

import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One copy of a text in a file, in pieces such as sentences or words. It takes {@link TextChange}s
 * in its own style: with or without capitals and punctuation.
 */
final class TextCopy {
  private final List<String> pieces;
  private final String joined;
  private final int[] pieceStarts;
  private final int[] pieceAt;

  /** What each character has become; null if it is unchanged. */
  private final @Nullable String[] cells;

  private final boolean[] isTiedToNext;

  // The text that was read, and where each of its characters is here.
  private final int offset;
  private final char[] read;
  private final int[] places;
  private final BitSet wasRead = new BitSet();
  private final boolean isLowerCase;
  private final boolean isBare;

  /** {@code stretches} are the text that was read, in the order in which this copy has it. */
  TextCopy(List<String> pieces, List<EditedText.Stretch> stretches) {
    this.pieces = pieces;
    joined = String.join("", pieces);
    cells = new String[joined.length()];
    isTiedToNext = new boolean[pieces.size()];
    pieceStarts = new int[pieces.size() + 1];
    pieceAt = new int[joined.length()];
    for (int i = 0; i < pieces.size(); i++) {
      pieceStarts[i + 1] = pieceStarts[i] + pieces.get(i).length();
      Arrays.fill(pieceAt, pieceStarts[i], pieceStarts[i + 1], i);
    }
    List<String> untagged = pieces.stream().map(Spelling::withoutTags).toList();
    String visible = String.join("", untagged);
    int[] printed =
        IntStream.range(0, visible.length())
            .filter(at -> !Spelling.isSpace(visible.charAt(at)))
            .toArray();
    int[] matched =
        TextMatch.places(stretches.stream().map(EditedText.Stretch::text).toList(), untagged);
    offset = stretches.stream().mapToInt(EditedText.Stretch::from).min().orElse(0);
    read = new char[stretches.stream().mapToInt(EditedText.Stretch::to).max().orElse(0) - offset];
    places = new int[read.length];
    Arrays.fill(places, TextMatch.NOWHERE);
    int next = 0;
    boolean lacksCapital = false;
    boolean lacksMark = false;
    for (EditedText.Stretch stretch : stretches) {
      int at = stretch.from() - offset;
      for (char c : Spelling.printed(stretch.text()).toCharArray()) {
        int place = matched[next++];
        read[at] = c;
        places[at++] = place == TextMatch.NOWHERE ? place : printed[place];
        if (place != TextMatch.NOWHERE) {
          wasRead.set(printed[place]);
        }
        lacksCapital |= Character.isUpperCase(c);
        lacksMark |= place == TextMatch.NOWHERE && !Spelling.isLetter(c);
      }
    }
    isLowerCase = lacksCapital && visible.chars().noneMatch(Character::isUpperCase);
    isBare =
        lacksMark
            && untagged.stream()
                .flatMap(piece -> split(piece).stream())
                .noneMatch(Punctuation::endsInMark);
  }

  static List<String> split(String text) {
    return Spaces.split(text, word -> false);
  }

  /** Returns the number of changes whose words this copy lacks, or spells in another way. */
  int apply(List<TextChange> changes) {
    int missed = 0;
    List<int[]> dropped = new ArrayList<>();
    // What is added may hold on to a word that goes, and is stacked outwards from it.
    List<TextChange> ordered = new ArrayList<>(changes);
    ordered.sort(Comparator.comparing(TextChange::kind));
    int before =
        (int)
            changes.stream().filter(change -> change.kind() == TextChange.Kind.ADD_BEFORE).count();
    Collections.reverse(ordered.subList(ordered.size() - before, ordered.size()));
    for (TextChange change : ordered) {
      List<int[]> ranges = find(change);
      String text = styled(change.text());
      if (ranges.isEmpty()) {
        String old = new String(read, change.from() - offset, change.to() - change.from());
        missed += Spelling.hasLetters(old + text) && !joined.isBlank() ? 1 : 0;
        continue;
      }
      int[] range = ranges.get(0);
      if (change.adds()) {
        add(range, text, change.kind() == TextChange.Kind.ADD_AFTER);
      } else {
        ranges.forEach(each -> clear(each));
        cells[range[0]] = capitalized(text, read[change.from() - offset], joined.charAt(range[0]));
        dropped.addAll(
            ranges.subList(change.kind() == TextChange.Kind.DROP_WORDS ? 0 : 1, ranges.size()));
      }
      if (Punctuation.endsInMark(text)) {
        // The new word's mark stands for one that only this copy had.
        Arrays.fill(cells, range[1] + 1, endOfOwnMarks(range[1]) + 1, "");
      }
    }
    dropped.forEach(range -> closeGap(range[0], range[1]));
    if (missed > 0 && dropsAll(changes)) {
      // When all words go, it does not matter how this copy spelled them.
      Arrays.fill(cells, "");
      return 0;
    }
    return missed;
  }

  private boolean dropsAll(List<TextChange> changes) {
    return changes.stream().allMatch(change -> change.kind() == TextChange.Kind.DROP_WORDS)
        && changes.stream().mapToInt(change -> change.to() - change.from()).sum() == read.length;
  }

  /** The new text of a piece. */
  String text(int piece) {
    StringBuilder text = new StringBuilder();
    for (int at = pieceStarts[piece]; at < pieceStarts[piece + 1]; at++) {
      text.append(cell(at));
    }
    return text.toString();
  }

  List<JsonSource.Splice> splices(int piece) {
    int start = pieceStarts[piece];
    return IntStream.range(start, pieceStarts[piece + 1])
        .filter(at -> cells[at] != null)
        .mapToObj(at -> new JsonSource.Splice(at - start, at - start + 1, cell(at)))
        .toList();
  }

  /** Whether one change reaches from this piece into the next. */
  boolean isTiedToNext(int piece) {
    return isTiedToNext[piece];
  }

  /**
   * The first and last character of each run of a change here, since words of another channel may
   * stand between. None unless all its letters are here.
   */
  private List<int[]> find(TextChange change) {
    List<int[]> ranges = new ArrayList<>();
    int[] range = null;
    for (int at = change.from() - offset; at < change.to() - offset; at++) {
      int place = places[at];
      if (place == TextMatch.NOWHERE) {
        if (Spelling.isLetter(read[at])) {
          return List.of();
        }
      } else if (range != null
          && place > range[1]
          && !Spelling.hasLetters(Spelling.withoutTags(joined.substring(range[1] + 1, place)))) {
        range[1] = place;
      } else {
        range = new int[] {place, place};
        ranges.add(range);
      }
    }
    return ranges;
  }

  private void add(int[] range, String text, boolean isAfter) {
    if (!text.isBlank()) {
      int at = range[isAfter ? 1 : 0];
      String old = cell(at);
      boolean isGone = IntStream.rangeClosed(range[0], range[1]).allMatch(i -> cell(i).isEmpty());
      cells[at] = isGone && wasWholeWord(at) ? text.strip() : isAfter ? old + text : text + old;
      Arrays.fill(isTiedToNext, pieceAt[range[0]], pieceAt[range[1]], true);
    }
  }

  /** Whether nothing is left of the word around a character. */
  private boolean wasWholeWord(int at) {
    for (int step : new int[] {-1, 1}) {
      for (int i = at; isIn(pieceAt[at], i) && !Spelling.isSpace(joined.charAt(i)); i += step) {
        if (!cell(i).isEmpty()) {
          return false;
        }
      }
    }
    return true;
  }

  private void clear(int[] range) {
    String old = joined.substring(range[0], range[1] + 1);
    String visible = Spelling.withoutTags(old);
    for (int i = 0; i < old.length(); i++) {
      cells[range[0] + i] = visible.charAt(i) == old.charAt(i) ? "" : null;
    }
    Arrays.fill(isTiedToNext, pieceAt[range[0]], pieceAt[range[1]], true);
    if (pieceAt[range[0]] < pieceAt[range[1]] && !pieces.get(pieceAt[range[1]]).startsWith(" ")) {
      dropSpaces(range[1], 1);
    }
  }

  /** Takes a space with the words that went, and the marks that only this copy had on them. */
  private void closeGap(int first, int last) {
    if (IntStream.rangeClosed(first, last)
        .anyMatch(at -> cells[at] != null && !cell(at).isEmpty())) {
      return;
    }
    int piece = pieceAt[first];
    int before = first - 1;
    while (isIn(piece, before) && cell(before).isBlank()) {
      before--;
    }
    int end = endOfOwnMarks(last);
    if (end > last && isIn(piece, before) && !Punctuation.endsInMark(cell(before))) {
      dropSpaces(first, -1);
      return;
    }
    Arrays.fill(cells, last + 1, end + 1, "");
    int after = end + 1;
    while (isIn(piece, after) && cell(after).isBlank()) {
      after++;
    }
    boolean isFollowed =
        isIn(piece, after) && (joined.charAt(end + 1) == ' ' || !isIn(piece, before));
    dropSpaces(isFollowed ? end : first, isFollowed ? 1 : -1);
  }

  private int endOfOwnMarks(int after) {
    int end = after;
    while (isIn(pieceAt[after], end + 1)
        && !wasRead.get(end + 1)
        && Punctuation.endsInMark(joined.substring(end + 1, end + 2))) {
      end++;
    }
    return end;
  }

  private void dropSpaces(int from, int step) {
    for (int at = from + step;
        isIn(pieceAt[from], at) && Spelling.isSpace(joined.charAt(at));
        at += step) {
      cells[at] = "";
    }
  }

  private String styled(String text) {
    String cased = isLowerCase ? text.toLowerCase(Locale.ROOT) : text;
    if (!isBare) {
      return cased;
    }
    return Stream.of(cased.split(" ", -1))
        .filter(word -> word.isEmpty() || !Spelling.bare(word).isEmpty())
        .map(Spelling::bare)
        .collect(Collectors.joining(" "));
  }

  /** A capital that only this copy had stays, unless the new word has its own. */
  private static String capitalized(String text, char read, char here) {
    return Character.isUpperCase(here)
            && Character.isLowerCase(read)
            && !text.isEmpty()
            && text.chars().noneMatch(Character::isUpperCase)
        ? Character.toUpperCase(text.charAt(0)) + text.substring(1)
        : text;
  }

  private boolean isIn(int piece, int at) {
    return at >= pieceStarts[piece] && at < pieceStarts[piece + 1];
  }

  private String cell(int at) {
    String cell = cells[at];
    return cell == null ? joined.substring(at, at + 1) : cell;
  }
}
