package io.relattice.internal.srilm;

import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.FirstLines;
import io.relattice.internal.format.LineListReader;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.words.Labels;
import io.relattice.internal.words.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * SRILM's lists, one utterance to a file, in the three layouts of its page nbest-format(5).
 *
 * <pre>
 * acoustic language count words                         base-10 logarithms
 * (score) words                                         after NBestList1.0; a bytelog
 * (score) word ( st: T et: T g: score a: score ) ...    after NBestList2.0
 * </pre>
 */
public final class SrilmNbestFormat implements FileFormat {
  private static final String MAGIC = "NBestList";
  private static final double NATS_PER_BYTELOG = 1024 * Math.log(1.0001);
  private static final int FIELDS_PER_TIMED_WORD = 11;

  /** An end time is the start of the word's last frame. */
  private static final double FRAME_SECONDS = 0.01;

  private static final String PAUSE = "-pau-";
  private static final Set<String> UNCOUNTED = Set.of(PAUSE, "<s>", "</s>");

  @Override
  public String name() {
    return "srilm-nbest";
  }

  @Override
  public Match recognize(ByteInput input) {
    if (input.headText(MAGIC.length()).equals(MAGIC)) {
      return Match.HYPOTHESES;
    }
    List<List<String>> lines =
        FirstLines.raw(input).stream().map(text -> Spaces.split(text, word -> true)).toList();
    // Two whole numbers may be the states of an arc, unless they are the same.
    boolean scored =
        lines.stream()
            .anyMatch(
                fields ->
                    fields.size() > 2
                        && (Labels.parse(fields.get(0)) < 0
                            || Labels.parse(fields.get(1)) < 0
                            || fields.get(0).equals(fields.get(1))));
    return scored
            && FirstLines.areMost(lines.stream().filter(SrilmNbestFormat::isCounted).count(), lines)
        ? Match.HYPOTHESES
        : Match.NONE;
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new ListReader(input, options);
  }

  private static boolean isCounted(List<String> fields) {
    if (fields.size() < 3
        || Double.isNaN(Decimals.parse(fields.get(0)))
        || Double.isNaN(Decimals.parse(fields.get(1)))) {
      return false;
    }
    int count = Labels.parse(fields.get(2));
    return count <= fields.size() - 3
        && count >= fields.stream().skip(3).filter(word -> !UNCOUNTED.contains(word)).count();
  }

  private static final class ListReader extends LineListReader {
    private String header = "";

    ListReader(ByteInput input, ReadOptions options) {
      super(input, options);
    }

    @Override
    public @Nullable Recording next() {
      if (input.atEnd()) {
        return null;
      }
      List<Alternative> ranked = new ArrayList<>();
      while (nextLine()) {
        if (line.field(0).startsWith(MAGIC) && ranked.isEmpty()) {
          header = line.field(0);
        } else if (header.isEmpty()) {
          ranked.add(readCounted());
        } else {
          ranked.add(
              header.equals(MAGIC + "2.0")
                  ? readTimed()
                  : new Alternative(wordsFrom(1), bytelogCost()));
        }
      }
      return lists.of(UtteranceIds.ofFile(input), ranked);
    }

    @Override
    public String description() {
      return ScoreKind.LOG_PROBABILITY.describe("SRILM n-best lists");
    }

    private Alternative readCounted() {
      if (line.fieldCount() < 3
          || line.naturalOrMinusOne(2) < 0
          || line.naturalOrMinusOne(2) > line.fieldCount() - 3) {
        throw line.error(
            "expected two scores, a count and that many words, found "
                + Failures.quote(line.line()));
      }
      return new Alternative(wordsFrom(3), decimalCost(1), decimalCost(0));
    }

    private Alternative readTimed() {
      List<Alternative> words = new ArrayList<>(List.of(new Alternative(List.of(), bytelogCost())));
      double lastEnd = Double.NEGATIVE_INFINITY;
      for (int at = 1; at < line.fieldCount(); at += FIELDS_PER_TIMED_WORD) {
        if (at + FIELDS_PER_TIMED_WORD > line.fieldCount() || !line.field(at + 2).equals("st:")) {
          throw line.expected("a word and ( st: T et: T g: N a: N )", at);
        }
        // Phones and states follow their word, and lie inside it.
        if (seconds(at + 5) > lastEnd || seconds(at + 3) >= lastEnd + 1e-6) {
          lastEnd = seconds(at + 5);
          if (!line.field(at).equals(PAUSE)) {
            words.add(
                Alternative.timed(
                    line.field(at), 0, seconds(at + 3), lastEnd + FRAME_SECONDS, Double.NaN));
          }
        }
      }
      return Alternative.joined(words);
    }

    private List<String> wordsFrom(int field) {
      return line.fields(field).stream().filter(word -> !word.equals(PAUSE)).toList();
    }

    private double decimalCost(int field) {
      return cost(
          ScoreKind.LOG_PROBABILITY,
          Math.log(10) * line.number(field, "a score"),
          line.field(field));
    }

    private double bytelogCost() {
      String field = line.field(0);
      double score =
          field.matches("\\(.+\\)")
              ? Decimals.parse(field.substring(1, field.length() - 1))
              : Double.NaN;
      return cost(ScoreKind.LOG_PROBABILITY, NATS_PER_BYTELOG * score, field);
    }
  }
}
