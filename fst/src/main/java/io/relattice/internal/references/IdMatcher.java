package io.relattice.internal.references;

import io.relattice.internal.words.Folding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the reference of an utterance whose id is written in another way: as an audio file, with
 * more or less of its path, or, where sclite's rules hold, in other letter case.
 */
final class IdMatcher {
  private static final Pattern AUDIO =
      Pattern.compile(
          "(?<=.)\\.(wav|mp3|flac|ogg|opus|m4a|mp4|webm|sph|aac|pcm|raw)$",
          Pattern.CASE_INSENSITIVE);

  private final Set<String> ids;
  private final boolean anyCase;
  private final Map<String, List<String>> byFileName = new HashMap<>();

  private final Map<String, String> idsByFile = new HashMap<>();

  IdMatcher(Transcripts references, boolean anyCase) {
    ids = references.marked().keySet();
    references.fileNames().forEach((id, file) -> idsByFile.put(file, id));
    idsByFile.values().retainAll(ids);
    this.anyCase = anyCase;
  }

  /**
   * The id that fits by itself, else by the names of both sides' files; {@code file} may be empty.
   */
  @Nullable String find(String id, String file) {
    String found = find(id);
    if (found == null) {
      found = idsByFile.get(file.isEmpty() ? id : file);
    }
    return found != null || file.isEmpty() ? found : find(file);
  }

  /** The one id that fits, or null. */
  @Nullable String find(String id) {
    if (ids.contains(id)) {
      return id;
    }
    if (byFileName.isEmpty()) {
      ids.forEach(
          known ->
              byFileName
                  .computeIfAbsent(fileName(path(known)), name -> new ArrayList<>())
                  .add(known));
    }
    String path = path(id);
    List<String> fitting =
        byFileName.getOrDefault(fileName(path), List.of()).stream()
            .filter(known -> path(known).endsWith(path) || path.endsWith(path(known)))
            .limit(2)
            .toList();
    return fitting.size() == 1 ? fitting.get(0) : null;
  }

  private String path(String id) {
    String path = "/" + AUDIO.matcher(id).replaceFirst("").replace('\\', '/');
    return anyCase ? Folding.fold(path) : path;
  }

  private static String fileName(String path) {
    return path.substring(path.lastIndexOf('/'));
  }
}
