package io.relattice.internal.json;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ListLattices;
import io.relattice.internal.format.Purpose;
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
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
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

  /** A recording, and the part that each of its segments was made of. */
  record Channel(Recording recording, List<Part> parts) {}

  private final ByteInput input;
  private final Log log;
  private final ListLattices lists;
  private final @Nullable JsonLayout given;
  private final LayoutChoice choice;
  private final JsonRecords records;
  private final Source<JsonRecord> gathered;
  private final boolean hasUtterancePerLine;
  private final boolean joinsRows;
  private final Map<String, ScoreKind> layouts = new LinkedHashMap<>();
  private final Map<RecordFields.Flaw, Tally> flaws = new EnumMap<>(RecordFields.Flaw.class);
  private final Deque<Channel> waiting = new ArrayDeque<>();
  private boolean spreadsTimes;
  private @Nullable Entry ahead;
  private long count;

  /**
   * @param source what is read instead of the input, in order to edit it
   */
  JsonListReader(ByteInput input, ReadOptions options, @Nullable JsonSource source) {
    this.input = input;
    log = source == null ? options.log() : Log.SILENT;
    lists = new ListLattices(options);
    String fields = options.layout().fields();
    given = fields.isEmpty() ? null : JsonLayout.of("JSON by --fields", Kind.ROW, "", fields);
    choice = new LayoutChoice(options.purpose());
    records = new JsonRecords(input, this::isRecord, new RecordIds(input), source);
    joinsRows = options.purpose().wantsHypotheses();
    hasUtterancePerLine = FileNames.hasExtension(input.name(), ".jsonl", ".ndjson");
    gathered =
        given != null || options.purpose() == Purpose.TEXT
            ? records
            : new BareSegments(records, UtteranceIds.ofFile(input), hasUtterancePerLine);
  }

  @Override
  public @Nullable Recording next() {
    if (waiting.isEmpty()) {
      waiting.addAll(nextChannels());
    }
    return waiting.isEmpty() ? null : waiting.remove().recording;
  }

  /** All channels of the next recording; none at the end. */
  List<Channel> nextChannels() {
    Entry first = count == 0 ? read() : ahead;
    if (first == null) {
      flaws.forEach(
          (flaw, tally) -> tally.warn(log, "record", "of " + input.name() + " " + flaw.predicate));
      flaws.clear();
      return List.of();
    }
    count++;
    List<Part> parts = new ArrayList<>(first.found.parts);
    Entry last = first;
    boolean streamed = first.layout.kind() == Kind.STREAMED;
    boolean isJoined = false;
    Map<String, Float> ends = new HashMap<>();
    for (ahead = read(); ahead != null; last = ahead, ahead = read()) {
      streamed |= ahead.layout.kind() == Kind.STREAMED;
      for (Part part : last.found.parts) {
        if (part.isTimed()) {
          ends.put(part.channel(), part.end());
        }
      }
      if (streamed && first.id.isEmpty() && goesOn(last, ahead, ends)) {
        parts.addAll(ahead.found.parts);
      } else if (joinsRows && isNextRow(last, ahead)) {
        parts.set(0, parts.get(0).plus(ahead.found.parts.get(0)));
      } else {
        break;
      }
      isJoined = true;
    }
    String id =
        !first.id.isEmpty()
            ? first.id
            : !isJoined && !streamed && !first.record.isAlone()
                ? first.record.id()
                : count == 1 && ahead == null ? UtteranceIds.ofFile(input) : Long.toString(count);
    Map<String, List<Part>> channels = byChannel(parts);
    List<Channel> all = new ArrayList<>(channels.size());
    for (Map.Entry<String, List<Part>> channel : channels.entrySet()) {
      Recording.Name name =
          channels.size() > 1
              ? Recording.Name.ofChannel(id, channel.getKey(), channels.size())
              : first.id.isEmpty() ? Recording.Name.implied(id) : Recording.Name.stated(id);
      List<SourceSegment> segments =
          channel.getValue().stream()
              .map(part -> lists.segment(part.ranked(), part.place()))
              .toList();
      all.add(
          new Channel(
              lists
                  .of(name, segments)
                  .withManifest(first.layout.otherFields(first.record.fields())),
              channel.getValue()));
    }
    return all;
  }

  /** At least one channel. A part that names none stays in that of the part before. */
  private static Map<String, List<Part>> byChannel(List<Part> parts) {
    String channel =
        parts.stream().map(Part::channel).filter(name -> !name.isEmpty()).findFirst().orElse("");
    if (channel.isEmpty()) {
      return Map.of(channel, parts);
    }
    Map<String, List<Part>> channels = new TreeMap<>(JsonPath.BY_NUMBER);
    for (Part part : parts) {
      channel = part.channel().isEmpty() ? channel : part.channel();
      channels.computeIfAbsent(channel, unused -> new ArrayList<>()).add(part);
    }
    return channels;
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
        Stream.of(Field.PARTS, Field.LIST).filter(given::has).findFirst().orElse(Field.TEXT);
    Object found = given.find(outermost, fields);
    return (found != null && !given.path(outermost).toString().equals("."))
        || RecordIds.isStated(fields);
  }

  /** Whether a result of a stream belongs to the recording of those before. */
  private boolean goesOn(Entry last, Entry next, Map<String, Float> ends) {
    if (!next.id.isEmpty()) {
      return false;
    } else if (!ends.isEmpty()) {
      return next.found.parts.stream()
          .filter(Part::isTimed)
          .limit(1)
          .noneMatch(
              part -> part.start() < ends.getOrDefault(part.channel(), 0f) - MOST_OVERLAP_SECONDS);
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
        && !next.layout.has(Field.LIST)
        && !next.record.fields().containsKey("words");
  }

  private @Nullable Entry read() {
    JsonRecord record = gathered.next();
    if (record == null) {
      return null;
    }
    Function<String, RelatticeException> error = message -> records.error(record, message);
    JsonLayout layout = given != null ? given : choice.of(record, error);
    if (layout == null) {
      throw unknown(record);
    }
    RecordFields fields = new RecordFields(record, layout, error);
    RecordParts found = new RecordParts(fields, lists);
    Completeness.check(fields, found.parts);
    fields.flaws.forEach(
        flaw -> flaws.computeIfAbsent(flaw, unused -> new Tally()).add("line " + record.line()));
    if (given != null && fields.scoreKind == ScoreKind.NONE && layouts.isEmpty()) {
      requireNoScoreWanted(record, layout);
    }
    if (!layout.name().isEmpty()
        && layouts.getOrDefault(layout.name(), ScoreKind.NONE) == ScoreKind.NONE) {
      layouts.put(layout.name(), fields.scoreKind);
    }
    spreadsTimes |= found.spreadsTimes;
    return new Entry(record, statedId(record, layout), layout, found);
  }

  /** A misspelt field must not pass for a list without scores. */
  private void requireNoScoreWanted(JsonRecord record, JsonLayout layout) {
    for (Field field : List.of(Field.COST, Field.LOGPROB, Field.CONFIDENCE)) {
      if (layout.has(field)) {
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
    String id = UtteranceIds.withoutBlanks(layout.label(Field.ID, record.value()));
    if (given != null && layout.has(Field.ID)) {
      if (id.isEmpty()) {
        throw records.error(
            record,
            "has no id in the field "
                + Failures.quote(layout.path(Field.ID).toString())
                + " that --fields names");
      }
      return id;
    } else if (record.named()) {
      return record.isAlone() && record.id().equals(id) ? "" : record.id();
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
