package io.relattice.internal.json;

import com.fasterxml.jackson.core.JsonToken;
import io.relattice.error.RelatticeException;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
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
 * <p>A record's id is its key in such a map, else what {@link RecordIds} finds in its fields.
 * Failing those, the only record of a file has the file's name, and others their position from 1.
 * Hypotheses and references get their ids here, so that they agree.
 */
public final class JsonRecords implements Source<JsonRecord> {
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
  private final RecordIds ids;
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
    this(input, isRecord, new RecordIds(input), null);
  }

  JsonRecords(
      ByteInput input, Predicate<Map<?, ?>> isRecord, RecordIds ids, @Nullable JsonSource source) {
    this.input = input;
    this.isRecord = isRecord;
    this.ids = ids;
    json = new JsonInput(input, source);
    token = json.next();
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
      json.startValue();
      List<@Nullable Object> items = new ArrayList<>();
      while (json.next() != JsonToken.END_ARRAY) {
        items.add(json.value());
        // Google's results and AssemblyAI's utterances are parts of one record, and state no ids.
        if (items.size() == 1
            && items.get(0) instanceof Map<?, ?> first
            && (RecordIds.isStated(first) || (!isPart(key, first) && isRecord.test(first)))) {
          json.endValue(null);
          place = Place.IN_WRAPPED_ARRAY;
          token = json.next();
          return record(first, line);
        }
      }
      value = json.endValue(items);
    } else {
      value = json.value();
    }
    token = json.next();
    return new JsonRecord(
        UtteranceIds.withoutBlanks(key.isEmpty() ? "_" : key), true, false, value, line);
  }

  private static boolean isPart(String key, Map<?, ?> item) {
    return key.equals("results") || (key.equals("utterances") && BareSegments.isSegment(item));
  }

  private JsonRecord record(@Nullable Object value, long line) {
    count++;
    String stated = value instanceof Map<?, ?> fields ? ids.of(fields) : "";
    boolean isAlone = count == 1 && token == null;
    String id =
        !stated.isEmpty() ? stated : isAlone ? UtteranceIds.ofFile(input) : Long.toString(count);
    return new JsonRecord(id, !stated.isEmpty(), isAlone, value, line);
  }
}
