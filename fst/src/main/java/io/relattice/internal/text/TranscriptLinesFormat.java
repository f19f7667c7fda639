package io.relattice.internal.text;

import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.ArcWords;
import io.relattice.internal.format.EditableText;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.FirstLines;
import io.relattice.internal.format.LineIds;
import io.relattice.internal.format.LineListReader;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.format.SegmentEditor;
import io.relattice.internal.format.SourceEditor;
import io.relattice.internal.format.SpokenText;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.log.Failures;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.utterance.Markup;
import io.relattice.internal.words.Labels;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A transcript on each line: {@code id words} as in Kaldi, or {@code words (id)} as in sclite's
 * trn. Among hypotheses, lines in a row that share an id are a list without scores.
 */
public final class TranscriptLinesFormat implements FileFormat {
  @Override
  public String name() {
    return "transcripts";
  }

  @Override
  public Match recognize(ByteInput input) {
    return IdEvidence.isSure(FirstLines.raw(input), input.name()) ? Match.POSSIBLE : Match.NONE;
  }

  @Override
  public boolean holdsTranscripts(ByteInput input, ReadOptions options) {
    List<List<String>> lines = FirstLines.fields(FirstLines.decoded(input));
    boolean named =
        options.ids() == LineIds.OR_FILE_NAME
            && !lines.isEmpty()
            && lines.get(0).get(0).equals(UtteranceIds.ofAnyFile(input.name()));
    boolean ofLibriSpeech = FileNames.hasExtension(input.name(), ".trans.txt");
    return expectsIds(options)
        || ofLibriSpeech
        || named
        || IdEvidence.isTrn(lines, input.name(), false)
        || IdEvidence.startWithIds(lines);
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    List<List<String>> lines = FirstLines.fields(FirstLines.decoded(input));
    boolean idLast = hasIdsLast(input, options);
    return new Lines(
        input, options, idLast, options.isDecoding() && !idLast && holdLabels(lines, options));
  }

  @Override
  public Optional<SourceEditor> editor() {
    return Optional.of(
        new SegmentEditor(this) {
          @Override
          protected void edit(
              String name, EditableText file, ReadOptions options, List<Edited> segments) {
            boolean idLast = hasIdsLast(bytesOf(name, file.text()), options);
            for (Edited segment : segments) {
              String line = file.line(segment.line());
              int start = file.lineStart(segment.line());
              String id = segment.recording().id();
              SpokenText spoken =
                  idLast
                      ? SpokenText.of(file.text(), start, start + line.lastIndexOf("(" + id))
                      : SpokenText.of(
                          file.text(),
                          start + line.indexOf(id) + id.length(),
                          start + line.length());
              edit(name, segment, spoken, UnaryOperator.identity(), options, file);
            }
          }
        });
  }

  private static boolean hasIdsLast(ByteInput input, ReadOptions options) {
    return IdEvidence.isTrn(
            FirstLines.fields(FirstLines.decoded(input)), input.name(), expectsIds(options))
        || (options.isDecoding() && IdEvidence.allEndInIds(FirstLines.raw(input)));
  }

  private static boolean expectsIds(ReadOptions options) {
    return options.ids() == LineIds.EXPECTED && options.purpose() != Purpose.TEXT;
  }

  /** Whether all tokens are numbers, and not words of the symbol table, as digits may be. */
  private static boolean holdLabels(List<List<String>> lines, ReadOptions options) {
    Vocabulary words = options.words();
    List<String> tokens =
        lines.stream().limit(50).flatMap(fields -> fields.stream().skip(1)).toList();
    return words.hasSymbolTable()
        && tokens.stream().allMatch(token -> Labels.parse(token) >= 0)
        && tokens.stream().anyMatch(token -> words.idOf(token) == Vocabulary.ABSENT);
  }

  private static final class Lines extends LineListReader {
    private final ReadOptions options;
    private final boolean idLast;
    private final boolean labels;
    private boolean sawList;

    Lines(ByteInput input, ReadOptions options, boolean idLast, boolean labels) {
      super(input, options);
      this.options = options;
      this.idLast = idLast;
      this.labels = labels;
    }

    @Override
    public @Nullable Recording next() {
      String id = "";
      SourceSegment.Place place = SourceSegment.Place.UNKNOWN;
      List<List<String>> ranked = new ArrayList<>(1);
      while (nextLine()) {
        List<String> fields = lists.split(line.line());
        if (fields.isEmpty() || (idLast && FirstLines.isComment(fields))) {
          continue;
        }
        String stated = takeId(fields);
        if (ranked.isEmpty()) {
          id = stated;
          place = SourceSegment.Place.at(line.lineNumber());
        } else if (!stated.equals(id)) {
          holdLine();
          break;
        }
        ranked.add(labels ? fields.stream().map(this::wordOf).toList() : fields);
        if (!mayBeList(id)) {
          break;
        }
      }
      return ranked.isEmpty()
          ? null
          : lists.of(Recording.Name.stated(id), List.of(segment(ranked, place)));
    }

    @Override
    public TranscriptFormat format() {
      return idLast ? TranscriptFormat.TRN : TranscriptFormat.KALDI;
    }

    @Override
    public String description() {
      return sawList
          ? ScoreKind.NONE.describe("transcripts with a list for each repeated id")
          : "transcripts, no scores";
    }

    /** In scoring, what was taken for an id may be a word that two sentences start with. */
    private boolean mayBeList(String id) {
      return options.isDecoding()
          || (options.purpose() == Purpose.SCORING && !idLast && IdEvidence.looksLikeId(id));
    }

    /** Leaves the words in the list. */
    private String takeId(List<String> fields) {
      if (!idLast) {
        // Plain text may follow transcripts in one file.
        return options.purpose() == Purpose.TEXT && !IdEvidence.looksLikeId(fields.get(0))
            ? ""
            : fields.remove(0);
      }
      String id = IdEvidence.trnId(fields);
      if (id == null) {
        throw line.error("expected an id in parentheses at the end, as on the other lines");
      }
      fields.subList(IdEvidence.trnIdField(fields), fields.size()).clear();
      return id;
    }

    private SourceSegment segment(List<List<String>> ranked, SourceSegment.Place place) {
      sawList |= ranked.size() > 1;
      return idLast && !options.isDecoding()
          ? lists.markedSegment(
              Markup.parse(ranked.get(0), lists.vocabulary(), line::error), place, false)
          : lists.segment(
              ranked.stream().map(words -> new Alternative(words, Double.NaN)).toList(), place);
    }

    private String wordOf(String token) {
      int label = Labels.parse(token);
      int wordId = options.words().idOfLabel(label);
      if (wordId == Vocabulary.ABSENT) {
        throw line.error(
            label < 0
                ? "expected a word id, as on the lines before, found " + Failures.quote(token)
                : ArcWords.unknownLabel(label));
      }
      return options.words().word(wordId);
    }
  }
}
