package io.relattice.internal.json;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ListLattices;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.json.JsonLayout.Field;
import io.relattice.internal.json.JsonLayout.Kind;
import io.relattice.internal.log.Failures;
import io.relattice.internal.recording.Recording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the records of a JSON file as utterances, and joins those that belong together. */
final class JsonListReader implements RecordingReader {
  private static final float MOST_OVERLAP_SECONDS = 0.05f;
  private static final Pattern REQUEST_ID = Pattern.compile("[-\\p{XDigit}]{32,36}");

  /** {@code id} is empty if the record states none. */
  private record Entry(JsonRecord record, String id, JsonLayout layout, RecordParts found) {}

  private final ByteInput input;
  private final ListLattices lists;
  private final @Nullable JsonLayout given;
  private final LayoutChoice choice;
  private final JsonRecords records;
  private final boolean hasUtterancePerLine;
  private final boolean joinsRows;
  private final Map<String, ScoreKind> layouts = new LinkedHashMap<>();
  private boolean spreadsTimes;
  private @Nullable Entry ahead;
  private long count;

  JsonListReader(ByteInput input, ReadOptions options) {
    this.input = input;
    lists = new ListLattices(options);
    String fields = options.layout().fields();
    given = fields.isEmpty() ? null : JsonLayout.of("JSON by --fields", Kind.ROW, "", fields);
    choice = new LayoutChoice(options.purpose());
    records = new JsonRecords(input, this::isRecord);
    joinsRows = options.purpose().wantsHypotheses();
    hasUtterancePerLine = FileNames.hasExtension(input.name(), ".jsonl", ".ndjson");
  }

  @Override
  public @Nullable Recording next() {
    Entry first = count == 0 ? read() : ahead;
    if (first == null) {
      return null;
    }
    count++;
    List<RecordParts.Part> parts = new ArrayList<>(first.found.parts);
    Entry last = first;
    boolean streamed = first.layout.kind() == Kind.STREAMED;
    float end = first.found.end;
    for (ahead = read(); ahead != null; last = ahead, ahead = read()) {
      streamed |= ahead.layout.kind() == Kind.STREAMED;
      if (streamed && first.id.isEmpty() && goesOn(last, ahead, end)) {
        parts.addAll(ahead.found.parts);
        end = Float.isNaN(ahead.found.end) ? end : ahead.found.end;
      } else if (joinsRows && isNextRow(last, ahead)) {
        parts.set(0, parts.get(0).plus(ahead.found.parts.get(0)));
      } else {
        break;
      }
    }
    String id =
        !first.id.isEmpty()
            ? first.id
            : last.equals(first) && !streamed
                ? first.record.id()
                : count == 1 && ahead == null ? UtteranceIds.ofFile(input) : Long.toString(count);
    return lists
        .of(
            first.id.isEmpty() ? Recording.Name.implied(id) : Recording.Name.stated(id),
            parts.stream().map(part -> lists.segment(part.ranked(), part.place())).toList())
        .withManifest(first.layout.otherFields(first.record.fields()));
  }

  @Override
  public TranscriptFormat format() {
    return TranscriptFormat.JSON;
  }

  @Override
  public String description() {
    StringJoiner all = new StringJoiner("; ");
    layouts.forEach((name, kind) -> all.add(kind.describe(name)));
    return all + (spreadsTimes ? ", times spread over the words of each segment" : "");
  }

  @Override
  public void close() {
    input.close();
  }

  private boolean isRecord(Map<?, ?> fields) {
    if (given == null) {
      return choice.isRecord(fields);
    }
    Field outermost =
        Stream.of(Field.PARTS, Field.LIST)
            .filter(given.paths()::containsKey)
            .findFirst()
            .orElse(Field.TEXT);
    Object found = given.find(outermost, fields);
    return (found != null && !given.path(outermost).toString().equals("."))
        || JsonRecords.statesId(fields);
  }

  /** Whether a result of a stream belongs to the recording of those before. */
  private boolean goesOn(Entry last, Entry next, float end) {
    if (!next.id.isEmpty()) {
      return false;
    } else if (!Float.isNaN(end)) {
      return !(next.found.start < end - MOST_OVERLAP_SECONDS);
    }
    return !hasUtterancePerLine || isPartial(last) || isPartial(next);
  }

  private static boolean isPartial(Entry entry) {
    return entry.record.fields().containsKey("partial");
  }

  /** What decode wrote has words and no rank, and there a repeated id is another utterance. */
  private static boolean isNextRow(Entry last, Entry next) {
    if (last.id.isEmpty()
        || !last.id.equals(next.id)
        || last.found.parts.size() != 1
        || next.found.parts.size() != 1) {
      return false;
    } else if (last.record.fields().get("rank") instanceof Number before
        && next.record.fields().get("rank") instanceof Number after) {
      return after.doubleValue() > before.doubleValue();
    }
    return next.layout.kind() == Kind.ROW
        && !next.layout.paths().containsKey(Field.LIST)
        && !next.record.fields().containsKey("words");
  }

  private @Nullable Entry read() {
    JsonRecord record = records.next();
    if (record == null) {
      return null;
    }
    Function<String, RelatticeException> error = message -> records.error(record, message);
    JsonLayout layout = given != null ? given : choice.of(record, error);
    if (layout == null) {
      throw unknown(record);
    }
    RecordParts found = new RecordParts(record, layout, lists, error);
    if (given != null && found.scoreKind == ScoreKind.NONE && layouts.isEmpty()) {
      requireNoScoreWanted(record, layout);
    }
    if (!layout.name().isEmpty()
        && layouts.getOrDefault(layout.name(), ScoreKind.NONE) == ScoreKind.NONE) {
      layouts.put(layout.name(), found.scoreKind);
    }
    spreadsTimes |= found.spreadsTimes;
    return new Entry(record, statedId(record, layout), layout, found);
  }

  /** A misspelt field must not pass for a list without scores. */
  private void requireNoScoreWanted(JsonRecord record, JsonLayout layout) {
    for (Field field : List.of(Field.COST, Field.LOGPROB, Field.CONFIDENCE)) {
      if (layout.paths().containsKey(field)) {
        throw records.error(
            record,
            "has no score in the field "
                + Failures.quote(layout.path(field).toString())
                + " that --fields names");
      }
    }
  }

  /** A service's own name for a job counts only where the file's name cannot. */
  private String statedId(JsonRecord record, JsonLayout layout) {
    Object own = layout.find(Field.ID, record.value());
    String id =
        own instanceof String || own instanceof Number
            ? UtteranceIds.withoutBlanks(own.toString())
            : "";
    if (given != null && layout.paths().containsKey(Field.ID)) {
      if (id.isEmpty()) {
        throw records.error(
            record,
            "has no id in the field "
                + Failures.quote(layout.path(Field.ID).toString())
                + " that --fields names");
      }
      return id;
    } else if (record.named()) {
      return record.id();
    }
    return id.isEmpty()
            || REQUEST_ID.matcher(id).matches()
            || record.id().equals(UtteranceIds.ofFile(input))
        ? ""
        : id;
  }

  private RelatticeException unknown(JsonRecord record) {
    if (JsonLayouts.holdsOnlyReference(record.value())) {
      return records.error(
          record,
          "looks like a manifest without predictions (pred_text); it serves as references, or as"
              + " hypotheses with --fields text=text");
    }
    return records.error(
        record,
        "is JSON in no known layout: "
            + Failures.quote(
                Json.of(record.fields().isEmpty() ? record.value() : record.fields().keySet()))
            + "; name its fields, as in --fields id=key,list=nbest,text=sentence,logprob=score");
  }
}
