package io.relattice.internal.json;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.align.WindowedAlignment;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the characters of a text in another copy of it, which may be cut into other pieces, differ
 * in case and punctuation, and have words more or fewer. Time is linear in the length.
 */
final class TextMatch {
  static final int NOWHERE = -1;

  /** A text as words, marks and Chinese characters: their ids, and where each starts. */
  private static final class Atoms {
    final StringBuilder folded = new StringBuilder();
    final IntArrayList starts = new IntArrayList();

    Atoms(List<String> pieces) {
      for (String piece : pieces) {
        boolean inWord = false;
        for (int i = 0; i < piece.length(); i++) {
          char c = piece.charAt(i);
          boolean ofWord = Spelling.isLetter(c) && !Spelling.isUnspaced(c);
          if (!Spelling.isSpace(c)) {
            if (!inWord || !ofWord) {
              starts.add(folded.length());
            }
            folded.append(Character.toLowerCase(c));
          }
          inWord = ofWord;
        }
      }
      starts.add(folded.length());
    }

    int[] ids(Map<String, Integer> known) {
      int[] ids = new int[starts.size() - 1];
      Arrays.setAll(
          ids,
          atom ->
              known.computeIfAbsent(
                  folded.substring(starts.getInt(atom), starts.getInt(atom + 1)),
                  unused -> known.size()));
      return ids;
    }
  }

  private final Atoms text;
  private final Atoms copy;
  private final int[] places;

  private TextMatch(List<String> textPieces, List<String> copyPieces) {
    text = new Atoms(textPieces);
    copy = new Atoms(copyPieces);
    places = new int[text.folded.length()];
  }

  /** For each {@link Spelling#printed} character of the text its place among the copy's. */
  static int[] places(List<String> text, List<String> copy) {
    TextMatch match = new TextMatch(text, copy);
    if (!match.matchLetters(0, match.places.length, 0, match.copy.folded.length())) {
      match.matchAtoms();
    }
    return match.places;
  }

  /** For each piece of the text, the piece of the copy in which it is first found. */
  static int[] pieces(List<String> text, List<String> copy) {
    int[] places = places(text, copy);
    int[] found = new int[text.size()];
    Arrays.fill(found, NOWHERE);
    for (int piece = 0, at = 0, other = -1, otherEnd = 0; piece < found.length; piece++) {
      for (int end = at + Spelling.printed(text.get(piece)).length(); at < end; at++) {
        if (found[piece] == NOWHERE && places[at] != NOWHERE) {
          while (otherEnd <= places[at]) {
            otherEnd += Spelling.printed(copy.get(++other)).length();
          }
          found[piece] = other;
        }
      }
    }
    return found;
  }

  private void matchAtoms() {
    Map<String, Integer> known = new HashMap<>();
    int atom = 0;
    int other = 0;
    int done = 0;
    int otherDone = 0;
    for (Alignment.Step step : WindowedAlignment.of(text.ids(known), copy.ids(known))) {
      if (step.isCorrect()) {
        // What lies between two matches may be the same word in other pieces.
        int start = text.starts.getInt(atom);
        int otherStart = copy.starts.getInt(other);
        matchLetters(done, start, otherDone, otherStart);
        done = text.starts.getInt(atom + 1);
        otherDone = copy.starts.getInt(other + 1);
        matchLetters(start, done, otherStart, otherDone);
      }
      atom += step.isInsertion() ? 0 : 1;
      other += step.isDeletion() ? 0 : 1;
    }
    matchLetters(done, places.length, otherDone, copy.folded.length());
  }

  /** Matches two stretches if they differ only in marks, and else nothing of them. */
  private boolean matchLetters(int from, int to, int otherFrom, int otherTo) {
    for (int at = from, other = otherFrom; at < to || other < otherTo; ) {
      if (at < to && other < otherTo && text.folded.charAt(at) == copy.folded.charAt(other)) {
        places[at++] = other++;
      } else if (at < to && !Spelling.isLetter(text.folded.charAt(at))) {
        places[at++] = NOWHERE;
      } else if (other < otherTo && !Spelling.isLetter(copy.folded.charAt(other))) {
        other++;
      } else {
        Arrays.fill(places, from, to, NOWHERE);
        return false;
      }
    }
    return true;
  }
}
