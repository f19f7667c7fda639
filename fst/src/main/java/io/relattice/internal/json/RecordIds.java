package io.relattice.internal.json;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.numerics.Decimals;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The ids that the records of one file state: a field such as {@code id}, else the name of the
 * audio file. Where two folders have a file of one name, the id is its path.
 */
final class RecordIds {
  private static final List<String> ID_FIELDS =
      List.of("id", "utt_id", "utterance_id", "uttid", "utt", "key", "audio_id", "segment_id");
  private static final JsonPath AUDIO =
      new JsonPath("audio_filepath|audio_path|audio_file|audio|wav|path|file|filename|file_name");
  // Label Studio numbers its tasks, and puts a random prefix before the name of an upload.
  private static final JsonPath TASK_SIGN = new JsonPath("annotator|annotation_id|annotations.[]");
  private static final JsonPath TASK_AUDIO =
      new JsonPath("audio|data.audio|audio_url|data.audio_url");
  private static final Pattern TASK_PREFIX =
      Pattern.compile("(?<=/upload/\\d{1,9}/)\\p{XDigit}{8}-|\\?d=");
  private static final int MOST_REMEMBERED = 100_000;

  private final Map<String, String> firstFolders = new HashMap<>();
  private final Set<String> sharedNames = new HashSet<>();
  private @Nullable ByteInput unscanned;

  RecordIds(ByteInput input) {
    unscanned = input;
  }

  /** Whether the object has a field that names its utterance, which a map of ids has not. */
  static boolean isStated(Map<?, ?> fields) {
    return !ownId(fields).isEmpty() || namesAudio(fields);
  }

  static boolean namesAudio(Map<?, ?> fields) {
    return AUDIO.in(fields, String.class::isInstance) != null;
  }

  /** Empty if the record states none. */
  String of(Map<?, ?> fields) {
    if (fields.get("id") instanceof Number
        && TASK_SIGN.in(fields) != null
        && TASK_AUDIO.in(fields) instanceof String path) {
      return ofAudio(TASK_PREFIX.matcher(path).replaceFirst(""));
    }
    String id = ownId(fields);
    if (id.isEmpty() && AUDIO.in(fields, String.class::isInstance) instanceof String path) {
      // NeMo cuts several utterances from one file by their offsets.
      return ofAudio(path)
          + (fields.get("offset") instanceof Number offset && offset.doubleValue() > 0
              ? "-" + Decimals.exact(offset.doubleValue())
              : "");
    }
    return UtteranceIds.withoutBlanks(id);
  }

  private static String ownId(Map<?, ?> fields) {
    for (String name : ID_FIELDS) {
      Object id = fields.get(name);
      if (id instanceof String || id instanceof Number) {
        return id.toString().strip();
      }
    }
    return "";
  }

  private String ofAudio(String path) {
    String name = UtteranceIds.ofAudio(path);
    String slashed = path.replace('\\', '/');
    String folder = slashed.substring(0, slashed.lastIndexOf('/') + 1);
    if (!folder.isEmpty()) {
      scan();
    }
    String first =
        firstFolders.size() < MOST_REMEMBERED
            ? firstFolders.putIfAbsent(name, folder)
            : firstFolders.get(name);
    if (first != null && !first.equals(folder)) {
      sharedNames.add(name);
    }
    return sharedNames.contains(name) ? UtteranceIds.withoutBlanks(folder) + name : name;
  }

  /** Looks ahead once, so that the first of two such files gets its path too. A pipe cannot. */
  private void scan() {
    ByteInput input = unscanned;
    unscanned = null;
    if (input == null || input.plainFile().isEmpty()) {
      return;
    }
    try (ByteInput again = ByteInput.open(input.plainFile().get(), input.encoding())) {
      JsonRecords records = new JsonRecords(again, fields -> true, this, null);
      int count = 0;
      while (count < MOST_REMEMBERED && records.next() != null) {
        count++;
      }
    } catch (RelatticeException reportedByTheRealPass) {
      // The records before the damage are still to be read.
    }
  }
}
