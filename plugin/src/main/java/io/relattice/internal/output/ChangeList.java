package io.relattice.internal.output;

import io.relattice.internal.format.SpokenLines;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.nbest.Cells;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SpokenLine;
import io.relattice.internal.report.ChangesPage;
import io.relattice.internal.rescore.Change;
import io.relattice.internal.rescore.Rescored;
import io.relattice.internal.subtitles.SubtitleWriter;
import io.relattice.internal.words.Punctuation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists what the second pass changed, as a table or as a page. Call it in input order. */
public final class ChangeList {
  private static final int CONTEXT_WORDS = 5;

  /** A paragraph of the page ends at the next segment or sentence once it has this many words. */
  private static final int PARAGRAPH_WORDS = 60;

  private record Heard(
      String text, double start, double end, String speaker, boolean startsSegment) {}

  private final ByteOutput output;
  private final @Nullable ChangesPage page;
  private long count;

  public ChangeList(ByteOutput output, boolean asPage) {
    this.output = output;
    page = asPage ? new ChangesPage() : null;
    if (!asPage) {
      output.print("recording\tstart\tend\tspeaker\tleft\tbefore\tafter\tright\tcause\n");
    }
  }

  public void add(Recording recording, Rescored rescored) {
    List<Change> changes = merged(rescored.changes());
    count += changes.size();
    List<Heard> heard = changes.isEmpty() ? List.of() : heard(recording, rescored);
    if (page != null) {
      page.add(recording.id(), paragraphs(heard, changes));
    } else {
      changes.forEach(change -> output.print(row(recording.id(), heard, change)));
    }
  }

  /** Ends the list, and returns the number of changes. */
  public long finish() {
    if (page != null) {
      output.print(page.toHtml());
    }
    return count;
  }

  /** A word that gets the capital or the stop of one that went is part of that change. */
  private static List<Change> merged(List<Change> changes) {
    List<Change> merged = new ArrayList<>();
    for (Change change : changes) {
      Change last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
      if (last != null
          && last.to() == change.from()
          && (last.isOfWriting() || change.isOfWriting())) {
        merged.set(
            merged.size() - 1,
            new Change(
                last.from(),
                change.to(),
                Stream.concat(last.words().stream(), change.words().stream()).toList(),
                false,
                last.isOfWriting() ? change.cause() : last.cause()));
      } else {
        merged.add(change);
      }
    }
    return merged;
  }

  /** A word without a time of its own has that of its segment. */
  private static List<Heard> heard(Recording recording, Rescored rescored) {
    List<Heard> heard = new ArrayList<>();
    if (recording.isLattice()) {
      recording
          .words()
          .words(rescored.heardWordIds())
          .forEach(word -> heard.add(new Heard(word, Double.NaN, Double.NaN, "", heard.isEmpty())));
    }
    for (SpokenLine line : SpokenLines.of(recording, List.of())) {
      int first = heard.size();
      for (SpokenLine.Word word : line.words()) {
        boolean own = line.hasWordTimes();
        heard.add(
            new Heard(
                word.text(),
                own ? word.start() : line.start(),
                own ? word.end() : line.end(),
                SubtitleWriter.nameOf(line.place().speaker()),
                heard.size() == first));
      }
    }
    return heard;
  }

  private static String row(String id, List<Heard> heard, Change change) {
    Heard nobody = new Heard("", Double.NaN, Double.NaN, "", false);
    int near =
        change.from() < change.to() || change.leadsNext() ? change.from() : change.from() - 1;
    Heard first = near >= 0 && near < heard.size() ? heard.get(near) : nobody;
    Heard last = change.from() < change.to() ? heard.get(change.to() - 1) : first;
    return Stream.of(
            id,
            seconds(first.start),
            seconds(last.end),
            first.speaker,
            text(heard, change.from() - CONTEXT_WORDS, change.from()),
            text(heard, change.from(), change.to()),
            String.join(" ", change.words()),
            text(heard, change.to(), change.to() + CONTEXT_WORDS),
            change.cause())
        .map(cell -> Cells.quote(cell.replaceAll("\\R", " ")))
        .collect(Collectors.joining("\t", "", "\n"));
  }

  private static List<ChangesPage.Paragraph> paragraphs(List<Heard> heard, List<Change> changes) {
    List<ChangesPage.Paragraph> paragraphs = new ArrayList<>();
    List<ChangesPage.Stretch> stretches = new ArrayList<>();
    int start = 0;
    int next = 0;
    for (int at = 0; at < heard.size() || next < changes.size(); ) {
      Change change =
          next < changes.size() && changes.get(next).from() == at ? changes.get(next++) : null;
      boolean staysBehind = change != null && change.from() == change.to() && !change.leadsNext();
      if (paragraphs.isEmpty()
          || (at < heard.size()
              && at > start
              && !staysBehind
              && startsParagraph(heard, start, at))) {
        start = at;
        stretches = new ArrayList<>();
        paragraphs.add(
            at < heard.size()
                ? new ChangesPage.Paragraph(heard.get(at).start, heard.get(at).speaker, stretches)
                : new ChangesPage.Paragraph(Double.NaN, "", stretches));
      }
      stretches.add(
          change == null
              ? new ChangesPage.Stretch(heard.get(at).text, "", "")
              : new ChangesPage.Stretch(
                  text(heard, at, change.to()), String.join(" ", change.words()), change.cause()));
      at = change == null ? at + 1 : change.to();
    }
    return paragraphs;
  }

  private static boolean startsParagraph(List<Heard> heard, int start, int at) {
    return !heard.get(at).speaker.equals(heard.get(start).speaker)
        || at - start >= 2 * PARAGRAPH_WORDS
        || (at - start >= PARAGRAPH_WORDS
            && (heard.get(at).startsSegment || Punctuation.endsSentence(heard.get(at - 1).text)));
  }

  private static String text(List<Heard> heard, int from, int to) {
    return heard.subList(Math.max(0, from), Math.min(heard.size(), to)).stream()
        .map(Heard::text)
        .collect(Collectors.joining(" "));
  }

  private static String seconds(double time) {
    return Double.isNaN(time) ? "" : Decimals.fixed(time, 2);
  }
}
