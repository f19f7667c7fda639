package io.relattice.internal.srilm;

import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.LineListReader;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * SRILM's confusion networks, as its page wlat-format(5) has them.
 *
 * <pre>
 * name ID
 * numaligns COUNT
 * align SLOT word posterior word posterior ...
 * info SLOT word start duration ...
 * </pre>
 */
public final class MeshFormat implements FileFormat {
  private static final int SNIFFED_BYTES = 1 << 10;
  private static final String START = "\\s*+(name\\h.*\\R\\s*+)?numaligns\\h++\\d";
  private static final Set<String> NO_WORD = Set.of("*DELETE*", "-pau-");
  private static final Set<String> PASSED_OVER =
      Set.of("posterior", "reference", "hyps", "time", "transposterior");

  @Override
  public String name() {
    return "srilm-mesh";
  }

  @Override
  public Match recognize(ByteInput input) {
    return Patterns.of(START).matcher(input.headText(SNIFFED_BYTES)).lookingAt()
        ? Match.LATTICES
        : Match.NONE;
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new MeshReader(input, options);
  }

  private static final class MeshReader extends LineListReader {
    private final Map<Integer, List<Alternative>> slots = new TreeMap<>();
    private int count;

    MeshReader(ByteInput input, ReadOptions options) {
      super(input, options);
    }

    @Override
    public @Nullable Recording next() {
      if (!nextLine()) {
        return null;
      }
      count++;
      String id = UtteranceIds.ofFile(input) + (count == 1 ? "" : "-" + count);
      if (line.field(0).equals("name")) {
        id = line.fieldCount() > 1 ? String.join("_", line.fields(1)) : id;
        nextLine();
      }
      input.setContext("utterance " + id);
      if (line.fieldCount() != 2 || !line.field(0).equals("numaligns")) {
        throw line.error("expected numaligns and a count, found " + Failures.quote(line.line()));
      }
      int expected = line.natural(1, "a count");
      slots.clear();
      while (nextLine() && readLine()) {}
      if (slots.size() != expected) {
        throw line.error(
            "the file is truncated or corrupt: numaligns says "
                + expected
                + ", and there are "
                + slots.size());
      }
      return lists.of(
          Recording.Name.stated(id),
          slots.values().stream()
              .map(slot -> lists.segment(slot, SourceSegment.Place.UNKNOWN))
              .toList());
    }

    @Override
    public String description() {
      return ScoreKind.CONFIDENCE.describe("SRILM confusion networks");
    }

    /** False where the next network starts. */
    private boolean readLine() {
      String kind = line.field(0);
      if (kind.equals("name") || kind.equals("numaligns")) {
        holdLine();
        return false;
      } else if (kind.equals("align") && line.fieldCount() % 2 == 0) {
        readSlot();
      } else if (kind.equals("info") && line.fieldCount() >= 5) {
        readTimes();
      } else if (!PASSED_OVER.contains(kind)) {
        throw line.error(
            "expected align, a slot, and words with posteriors, found "
                + Failures.quote(line.line()));
      }
      return true;
    }

    private void readSlot() {
      List<Alternative> words = new ArrayList<>();
      for (int at = 2; at < line.fieldCount(); at += 2) {
        words.add(
            new Alternative(
                NO_WORD.contains(line.field(at)) ? List.of() : List.of(line.field(at)),
                cost(
                    ScoreKind.CONFIDENCE, line.number(at + 1, "a posterior"), line.field(at + 1))));
      }
      if (slots.put(line.natural(1, "the number of a slot"), words) != null) {
        throw line.error("slot " + line.field(1) + " comes twice");
      }
    }

    private void readTimes() {
      List<Alternative> slot = slots.get(line.natural(1, "the number of a slot"));
      if (slot == null) {
        throw line.expected("a slot that came before", 1);
      }
      String word = line.field(2);
      slot.replaceAll(
          one ->
              one.words().contains(word)
                  ? Alternative.timed(
                      word, one.graphCost(), seconds(3), seconds(3) + seconds(4), Double.NaN)
                  : one);
    }
  }
}
