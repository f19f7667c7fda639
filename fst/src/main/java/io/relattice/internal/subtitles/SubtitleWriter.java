package io.relattice.internal.subtitles;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.SpokenLines;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.recording.SpokenLine;
import io.relattice.internal.words.Punctuation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Writes the lines of a recording as SubRip or WebVTT. */
public final class SubtitleWriter {
  // What broadcasters' guidelines allow: two rows of 42 letters, for at most seven seconds.
  private static final int ROW_LETTERS = 42;
  private static final int CUE_LETTERS = 2 * ROW_LETTERS;
  private static final double CUE_SECONDS = 7;
  private static final double PAUSE_SECONDS = 0.7;

  /**
   * A recognizer's own segment stays one cue up to this length, and whenever its words have no
   * times.
   */
  private static final int LONGEST_KEPT = 2 * CUE_LETTERS;

  private record Shown(double start, double end, List<SpokenLine> turns) {}

  private SubtitleWriter() {}

  /**
   * The text of the file.
   *
   * @param areCues whether the lines came as subtitles, and so are never parted
   * @throws RelatticeException if there are words, but no times
   */
  public static String write(String id, List<SpokenLine> lines, boolean areCues, boolean isWebVtt) {
    StringBuilder text = new StringBuilder(isWebVtt ? "WEBVTT\n\n" : "");
    int number = 0;
    for (Shown cue : cues(id, lines, areCues)) {
      text.append(isWebVtt ? "" : ++number + "\n");
      text.append(time(cue.start, isWebVtt))
          .append(" --> ")
          .append(time(Math.max(cue.start, cue.end), isWebVtt))
          .append('\n');
      for (SpokenLine turn : cue.turns) {
        String speaker = nameOf(turn.place().speaker());
        boolean named = isWebVtt && !speaker.isEmpty();
        text.append(
            named
                ? "<v " + CueText.escape(speaker.replaceAll("\\R", " "), true) + ">"
                : cue.turns.size() > 1 ? "- " : "");
        rows(turn).forEach(row -> text.append(CueText.escape(row, isWebVtt)).append('\n'));
      }
      text.append('\n');
    }
    return text.toString();
  }

  /** Nothing for a speaker whom only a dash marked. */
  public static String nameOf(String speaker) {
    return speaker.startsWith(CueText.UNNAMED) ? "" : speaker;
  }

  private static List<Shown> cues(String id, List<SpokenLine> lines, boolean areCues) {
    List<SpokenLine> spoken = lines.stream().filter(line -> !line.words().isEmpty()).toList();
    if (!spoken.isEmpty()
        && spoken.stream().allMatch(line -> Double.isNaN(line.start() + line.end()))) {
      throw new RelatticeException(
          "recording "
              + id
              + " has no times, which subtitles need; have the recognizer write them, or use --to"
              + " plain");
    }
    List<Shown> cues = new ArrayList<>();
    List<SpokenLine.Word> untimed = new ArrayList<>();
    for (SpokenLine line : spoken) {
      Shown last = cues.isEmpty() ? null : cues.get(cues.size() - 1);
      if (Double.isNaN(line.start() + line.end())) {
        // Words without times are shown with their neighbours.
        (last == null ? untimed : last.turns.get(last.turns.size() - 1).words())
            .addAll(line.words());
      } else if (areCues
          && last != null
          && last.turns.get(0).place().line() == line.place().line()) {
        last.turns.add(line);
      } else {
        boolean isOwnCue =
            !Double.isNaN(line.place().start()) && line.text().length() <= LONGEST_KEPT;
        for (SpokenLine part :
            areCues || isOwnCue || !line.hasWordTimes() ? List.of(line) : readable(line)) {
          untimed.addAll(part.words());
          cues.add(
              new Shown(
                  part.start(),
                  part.end(),
                  new ArrayList<>(List.of(new SpokenLine(part.place(), untimed, false)))));
          untimed = new ArrayList<>();
        }
      }
    }
    return cues;
  }

  /** Parts a line at pauses and the ends of sentences, and then into even shares that fit a cue. */
  private static List<SpokenLine> readable(SpokenLine line) {
    SourceSegment.Place place =
        new SourceSegment.Place(0, line.place().speaker(), Double.NaN, Double.NaN);
    List<SpokenLine> singles =
        line.words().stream().map(word -> new SpokenLine(place, List.of(word), true)).toList();
    List<SpokenLine> parts = new ArrayList<>();
    SpokenLines.joined(singles, PAUSE_SECONDS).forEach(phrase -> addFitting(phrase, parts));
    return parts;
  }

  private static void addFitting(SpokenLine phrase, List<SpokenLine> parts) {
    List<SpokenLine.Word> words = phrase.words();
    boolean fits = phrase.end() - phrase.start() <= CUE_SECONDS && rows(phrase).size() <= 2;
    if (fits || words.size() == 1) {
      parts.add(phrase);
      return;
    }
    // The best place in the middle half: after a mark, else in the longest pause, else nearest the
    // middle.
    int cut =
        IntStream.rangeClosed(
                Math.max(1, words.size() / 4), Math.min(words.size() - 1, 3 * words.size() / 4))
            .boxed()
            .max(
                Comparator.comparingDouble(
                    at ->
                        (Punctuation.endsInMark(words.get(at - 1).text()) ? 1 : 0)
                            + words.get(at).start()
                            - words.get(at - 1).end()
                            - 0.01 * Math.abs(2 * at - words.size())))
            .orElseThrow();
    addFitting(new SpokenLine(phrase.place(), words.subList(0, cut), true), parts);
    addFitting(new SpokenLine(phrase.place(), words.subList(cut, words.size()), true), parts);
  }

  /** As few rows as fit, of about one length. */
  private static List<String> rows(SpokenLine line) {
    List<String> rows = rows(line, ROW_LETTERS);
    for (int width = line.text().length() / rows.size(); width < ROW_LETTERS; width++) {
      List<String> narrower = rows(line, width);
      if (narrower.size() == rows.size()) {
        return narrower;
      }
    }
    return rows;
  }

  private static List<String> rows(SpokenLine line, int width) {
    List<String> rows = new ArrayList<>();
    for (SpokenLine.Word word : line.words()) {
      if (rows.isEmpty() || rows.get(rows.size() - 1).length() + 1 + word.text().length() > width) {
        rows.add(word.text());
      } else {
        rows.set(rows.size() - 1, rows.get(rows.size() - 1) + " " + word.text());
      }
    }
    return rows;
  }

  private static String time(double seconds, boolean isWebVtt) {
    long millis = Math.max(0, Math.round(1000 * seconds));
    return String.format(
        Locale.ROOT,
        "%02d:%02d:%02d%c%03d",
        millis / 3_600_000,
        millis / 60_000 % 60,
        millis / 1000 % 60,
        isWebVtt ? '.' : ',',
        millis % 1000);
  }
}
