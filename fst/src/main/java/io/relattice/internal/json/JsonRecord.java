package io.relattice.internal.json;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a JSON file says of one utterance.
 *
 * @param id see {@link JsonRecords}
 * @param named whether the id was stated, and is not the file's name or the position
 * @param isAlone whether its file holds no other
 * @param value a {@code Map}, {@code List}, {@code String}, {@code Boolean}, {@code Number} or null
 * @param line where it starts
 */
public record JsonRecord(
    String id, boolean named, boolean isAlone, @Nullable Object value, long line) {
  /** The members, or none if the value is no object. */
  public Map<?, ?> fields() {
    return value instanceof Map<?, ?> members ? members : Map.of();
  }
}
