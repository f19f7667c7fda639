package io.relattice.internal.json;

import com.fasterxml.jackson.core.JsonToken;
import io.relattice.error.RelatticeException;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.parallel.Source;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Streams the records of a JSON file: the items of an array, the values that follow each other in
 * JSON Lines, or the members of an object that maps ids to records.
 *
 * <p>A record's id is its key in such a map, else a field such as {@code id}, else the name of its
 * audio file. Failing those, the only record of a file has the file's name, and others their
 * position from 1. Hypotheses and references get their ids here, so that they agree.
 */
public final class JsonRecords implements Source<JsonRecord> {
  private static final List<String> ID_FIELDS =
      List.of("id", "utt_id", "utterance_id", "uttid", "utt", "key", "audio_id", "segment_id");
  private static final List<String> AUDIO_FIELDS =
      List.of(
          "audio_filepath",
          "audio_path",
          "audio_file",
          "audio",
          "wav",
          "path",
          "file",
          "filename",
          "file_name");
  // An object that has shown no sign of a record after so many members is a map of ids.
  private static final int MEMBERS_TO_DECIDE = 64;

  private static final Set<String> WRAPPERS =
      Set.of("utterances", "data", "records", "items", "samples", "examples", "results");

  private enum Place {
    TOP,
    IN_ARRAY,
    IN_MAP,
    IN_WRAPPED_ARRAY
  }

  private final ByteInput input;
  private final JsonInput json;
  private final Predicate<Map<?, ?>> isRecord;
  private final Deque<JsonRecord> waiting = new ArrayDeque<>();
  private Place place = Place.TOP;
  private @Nullable JsonToken token;
  private long count;

  /**
   * Loads Jackson, so ask {@link JsonStart#matches} first.
   *
   * @param isRecord tells an outermost object that is a record from one that maps ids to records
   */
  public JsonRecords(ByteInput input, Predicate<Map<?, ?>> isRecord) {
    this.input = input;
    this.isRecord = isRecord;
    json = new JsonInput(input);
    token = json.next();
  }

  /** Whether the object has a field that names its utterance, which a map of ids has not. */
  public static boolean statesId(Map<?, ?> fields) {
    return !statedId(fields).isEmpty();
  }

  @Override
  public @Nullable JsonRecord next() {
    while (waiting.isEmpty() && token != null) {
      if (token == JsonToken.END_ARRAY && place == Place.IN_WRAPPED_ARRAY) {
        place = Place.IN_MAP;
        readRestOfWrapper();
      } else if (token == JsonToken.END_ARRAY || token == JsonToken.END_OBJECT) {
        place = Place.TOP;
        token = json.next();
      } else if (place == Place.IN_MAP) {
        waiting.add(readMember(false));
      } else if (place == Place.TOP && token == JsonToken.START_ARRAY) {
        place = Place.IN_ARRAY;
        token = json.next();
      } else if (place == Place.TOP && token == JsonToken.START_OBJECT) {
        readOutermostObject();
      } else {
        long line = json.lineNumber();
        Object value = json.value();
        token = json.next();
        waiting.add(record(value, line));
      }
    }
    return waiting.poll();
  }

  /** An error in a record. */
  public RelatticeException error(JsonRecord record, String message) {
    return input.errorAt("line " + record.line() + ", utterance " + record.id(), message);
  }

  private void readOutermostObject() {
    long line = json.lineNumber();
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    List<JsonRecord> members = new ArrayList<>();
    token = json.next();
    while (token == JsonToken.FIELD_NAME
        && (members.size() != MEMBERS_TO_DECIDE || isRecord.test(fields))) {
      String name = json.text();
      JsonRecord member = readMember(count == 0);
      if (place == Place.IN_WRAPPED_ARRAY) {
        waiting.add(member);
        return;
      }
      members.add(member);
      fields.put(name, member.value());
    }
    // After a first record, all are records, and one of another kind is an error or is passed over.
    if (token == JsonToken.END_OBJECT && (count > 0 || isRecord.test(fields))) {
      token = json.next();
      waiting.add(record(fields, line));
    } else {
      place = Place.IN_MAP;
      waiting.addAll(members);
    }
  }

  /** Passes over what stands beside the records, unless it is more of them. */
  private void readRestOfWrapper() {
    token = json.next();
    while (token == JsonToken.FIELD_NAME && place == Place.IN_MAP) {
      JsonRecord member = readMember(true);
      if (place == Place.IN_WRAPPED_ARRAY) {
        waiting.add(member);
      }
    }
  }

  /**
   * If the member is an array of records, as in {"utterances": [...]}, enters it and gives the
   * first.
   */
  private JsonRecord readMember(boolean mayWrap) {
    String key = json.text();
    long line = json.lineNumber();
    Object value;
    if (json.next() == JsonToken.START_ARRAY && mayWrap && WRAPPERS.contains(key)) {
      List<@Nullable Object> items = new ArrayList<>();
      while (json.next() != JsonToken.END_ARRAY) {
        items.add(json.value());
        // Google's results are parts of one record, and state no ids.
        if (items.size() == 1
            && items.get(0) instanceof Map<?, ?> first
            && (statesId(first) || (!key.equals("results") && isRecord.test(first)))) {
          place = Place.IN_WRAPPED_ARRAY;
          token = json.next();
          return record(first, line);
        }
      }
      value = items;
    } else {
      value = json.value();
    }
    token = json.next();
    return new JsonRecord(UtteranceIds.withoutBlanks(key.isEmpty() ? "_" : key), true, value, line);
  }

  private JsonRecord record(@Nullable Object value, long line) {
    count++;
    String stated = value instanceof Map<?, ?> fields ? statedId(fields) : "";
    if (!stated.isEmpty()) {
      return new JsonRecord(UtteranceIds.withoutBlanks(stated), true, value, line);
    }
    boolean only = count == 1 && token == null;
    return new JsonRecord(
        only ? UtteranceIds.ofFile(input) : Long.toString(count), false, value, line);
  }

  private static String statedId(Map<?, ?> fields) {
    for (String name : ID_FIELDS) {
      Object id = fields.get(name);
      if (id instanceof String || id instanceof Number) {
        return id.toString().strip();
      }
    }
    for (String name : AUDIO_FIELDS) {
      if (fields.get(name) instanceof String path) {
        // NeMo cuts several utterances from one file by their offsets.
        return UtteranceIds.ofAudio(path)
            + (fields.get("offset") instanceof Number offset && offset.doubleValue() > 0
                ? "-" + Decimals.exact(offset.doubleValue())
                : "");
      }
    }
    return "";
  }
}
