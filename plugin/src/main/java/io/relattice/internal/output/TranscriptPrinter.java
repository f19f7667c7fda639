package io.relattice.internal.output;

import io.relattice.internal.confusion.Ctm;
import io.relattice.internal.confusion.StateTimes;
import io.relattice.internal.confusion.TimedWord;
import io.relattice.internal.format.SpokenLines;
import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.recording.SpokenLine;
import io.relattice.internal.references.Transcripts;
import io.relattice.internal.rescore.Change;
import io.relattice.internal.rescore.Rescored;
import io.relattice.internal.rescore.Rescoring;
import io.relattice.internal.rescore.Wanted;
import io.relattice.internal.subtitles.SubtitleWriter;
import io.relattice.internal.words.Spaces;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Prints the chosen words of recordings in one format. Call it in input order. */
public final class TranscriptPrinter {
  /** Single words are joined to a line of plain text up to a pause of this length. */
  private static final double PAUSE_SECONDS = 1;

  private final TranscriptKind kind;
  private final Set<String> fillers;
  private final OptionalDouble frameSeconds;
  private final Ctm ctm;
  private final Set<Float> frameLengths = new TreeSet<>();
  private boolean lacksTimes;

  /**
   * {@code fillers} may have stayed in a lattice for the models. {@code frameSeconds} is the user's
   * choice.
   */
  public TranscriptPrinter(
      TranscriptKind kind, Set<String> fillers, OptionalDouble frameSeconds, Ctm ctm) {
    this.kind = kind;
    this.fillers = fillers;
    this.frameSeconds = frameSeconds;
    this.ctm = ctm;
  }

  public TranscriptKind kind() {
    return kind;
  }

  /** What it needs to know of each recording. */
  public Wanted wanted(boolean minimumRisk) {
    Wanted timed = Wanted.transcripts(1, minimumRisk, frameSeconds.orElse(Double.NaN));
    return switch (kind) {
      case TEXT, TRN -> Wanted.WORDS;
      case CTM, JSONL -> timed;
      case SRT, VTT -> timed.withChanges();
      case SAME, PLAIN -> Wanted.WORDS.withChanges();
    };
  }

  /**
   * The format {@link TranscriptKind#SAME} gives plain text here, for input that cannot be written
   * back.
   */
  String print(Recording recording, Rescored rescored, boolean cameAsSubtitles) {
    Vocabulary words = recording.words();
    return switch (kind) {
      case TEXT -> Transcripts.line(recording.id(), words, asOneLine(recording, rescored));
      case TRN -> Transcripts.trnLine(recording.id(), words, asOneLine(recording, rescored));
      case CTM -> ctm.add(recording.id(), words, timedWords(recording, rescored));
      case JSONL -> {
        List<TimedWord> timed = timedWords(recording, rescored);
        yield JsonLines.of(
            recording,
            rescored.transcripts().stream()
                .map(best -> new Rescoring.Transcript(timed, best.cost()))
                .toList(),
            rescored.timeBasis(),
            false);
      }
      case SRT, VTT ->
          SubtitleWriter.write(
              recording.id(),
              lines(recording, rescored, cameAsSubtitles),
              cameAsSubtitles,
              kind == TranscriptKind.VTT);
      case SAME, PLAIN -> plain(recording, rescored, cameAsSubtitles);
    };
  }

  /** What was held back. */
  String finish() {
    return ctm.finish();
  }

  public void warnOfTimes(Log log) {
    if (!frameLengths.isEmpty()) {
      log.warn(
          "times count frames of "
              + String.join(" or ", frameLengths.stream().map(Decimals::format).toList())
              + " s (--frame-shift), and are only approximate unless the lattices were word-aligned"
              + " with lattice-align-words");
    }
    if (lacksTimes && kind == TranscriptKind.CTM) {
      log.warn(
          "the input has lattices without times or alignments; their times in the ctm only keep the"
              + " words in order");
    }
  }

  private String plain(Recording recording, Rescored rescored, boolean cameAsSubtitles) {
    String text =
        recording.segments().isEmpty()
            ? String.join(
                " ", recording.words().words(spoken(rescored.wordIds(), recording.words())))
            : lines(recording, rescored, cameAsSubtitles).stream()
                .map(SpokenLine::text)
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("\n"));
    return text + "\n";
  }

  private List<SpokenLine> lines(Recording recording, Rescored rescored, boolean cameAsSubtitles) {
    if (recording.segments().isEmpty()) {
      boolean timed = rescored.timeBasis() != StateTimes.Basis.WORD_ORDER;
      List<SpokenLine.Word> words =
          timedWords(recording, rescored).stream()
              .map(
                  word ->
                      new SpokenLine.Word(
                          recording.words().word(word.wordId()),
                          timed ? word.start() : Double.NaN,
                          timed ? word.end() : Double.NaN))
              .toList();
      return List.of(new SpokenLine(SourceSegment.Place.UNKNOWN, words, timed));
    }
    List<SpokenLine> lines =
        SpokenLines.of(recording, Change.inSource(rescored.changes(), recording));
    boolean areSingleWords =
        !cameAsSubtitles
            && lines.size() > 1
            && lines.stream().allMatch(line -> line.hasWordTimes() || line.words().isEmpty())
            && 2 * rescored.heardWordIds().length <= 3 * lines.size();
    return areSingleWords ? SpokenLines.joined(lines, PAUSE_SECONDS) : lines;
  }

  private int[] asOneLine(Recording recording, Rescored rescored) {
    BitSet runOn = rescored.heardWordIds().length == 0 ? new BitSet() : recording.runOnSegments();
    if (runOn.isEmpty()) {
      return spoken(rescored.wordIds(), recording.words());
    }
    List<SpokenLine> lines =
        SpokenLines.of(recording, Change.inSource(rescored.changes(), recording));
    StringBuilder text = new StringBuilder();
    IntStream.range(0, lines.size())
        .filter(i -> !lines.get(i).words().isEmpty())
        .forEach(i -> text.append(runOn.get(i) ? "" : " ").append(lines.get(i).text()));
    return Spaces.split(text.toString(), recording.words()).stream()
        .mapToInt(recording.words()::add)
        .toArray();
  }

  private int[] spoken(int[] wordIds, Vocabulary words) {
    return Arrays.stream(wordIds).filter(wordId -> !fillers.contains(words.word(wordId))).toArray();
  }

  private List<TimedWord> timedWords(Recording recording, Rescored rescored) {
    List<TimedWord> words =
        rescored.transcripts().stream()
            .flatMap(best -> best.words().stream())
            .filter(word -> !fillers.contains(recording.words().word(word.wordId())))
            .toList();
    lacksTimes |= !words.isEmpty() && rescored.timeBasis() == StateTimes.Basis.WORD_ORDER;
    if (!words.isEmpty() && rescored.timeBasis() == StateTimes.Basis.ALIGNMENTS) {
      frameLengths.add((float) frameSeconds.orElse(recording.frameSeconds()));
    }
    return words;
  }
}
