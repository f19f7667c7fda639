package io.relattice.internal.json;

import io.relattice.internal.format.FieldNames;
import io.relattice.internal.parallel.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the segments of a recording that stand in a file without a record around them, as when
 * faster-whisper's are dumped. Other records pass through.
 */
final class BareSegments implements Source<JsonRecord> {
  private static final JsonPath WHISPER_SIGN = new JsonPath("avg_logprob|seek|no_speech_prob");
  private static final JsonPath OTHER_RECORD =
      new JsonPath("recording_id|rank|cost|" + String.join("|", FieldNames.REFERENCES));

  private final JsonRecords records;
  private final String fileId;
  private final boolean needsWhisperSign;
  private @Nullable JsonRecord ahead;
  private long count;

  /** In JSON Lines, a text with times may as well be an utterance, so there it takes more. */
  BareSegments(JsonRecords records, String fileId, boolean needsWhisperSign) {
    this.records = records;
    this.fileId = fileId;
    this.needsWhisperSign = needsWhisperSign;
  }

  static boolean isSegment(Map<?, ?> fields) {
    return fields.get("start") instanceof Number
        && fields.containsKey("end")
        && fields.get("text") instanceof String;
  }

  @Override
  public @Nullable JsonRecord next() {
    JsonRecord first = ahead != null ? ahead : records.next();
    ahead = null;
    count++;
    if (first == null || !isBare(first)) {
      return first;
    }
    List<Map<?, ?>> segments = new ArrayList<>();
    segments.add(first.fields());
    while ((ahead = records.next()) != null && isBare(ahead) && goesOn(segments, ahead.fields())) {
      segments.add(ahead.fields());
    }
    if (segments.size() == 1 && WHISPER_SIGN.in(first.value()) == null && first.named()) {
      return first;
    }
    boolean isAlone = count == 1 && ahead == null;
    return new JsonRecord(
        isAlone ? fileId : Long.toString(count),
        false,
        isAlone,
        Map.of("segments", segments),
        first.line());
  }

  /** A segment has no name but its number, and nothing that a record of another layout has. */
  private boolean isBare(JsonRecord record) {
    Map<?, ?> fields = record.fields();
    if (!isSegment(fields) || (needsWhisperSign && WHISPER_SIGN.in(fields) == null)) {
      return false;
    }
    JsonLayout layout = JsonLayouts.of(fields);
    return layout != null
        && layout.isBareText()
        && OTHER_RECORD.in(fields) == null
        && !RecordIds.namesAudio(fields)
        && (!record.named()
            || (fields.get("id") instanceof Number id && record.id().equals(id.toString())));
  }

  /** Until the times start again; Whisper's numbers are surer than they. */
  private static boolean goesOn(List<Map<?, ?>> segments, Map<?, ?> next) {
    if (WHISPER_SIGN.in(next) != null
        && segments.get(segments.size() - 1).get("id") instanceof Number before
        && next.get("id") instanceof Number after) {
      return after.doubleValue() > before.doubleValue();
    }
    return JsonTimes.number(next.get("start")) > JsonTimes.number(segments.get(0).get("start"));
  }
}
