package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.log.Tally;
import io.relattice.internal.recording.Recording;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/**
 * Joins to each recording of an input those of the same id in other inputs. Inputs in one order are
 * streamed; otherwise what comes early waits in memory. Recordings that the first input lacks come
 * after its own.
 */
public final class Partners implements AutoCloseable {
  /** Another recognizer's output, and the weight of its votes. */
  public record Other(String name, double weight, RecordingInput input) {}

  private final String firstName;
  private final List<Waiting> others;
  private final Tally firstIds = new Tally();

  public Partners(String firstName, List<Other> others) {
    this.firstName = firstName;
    this.others = others.stream().map(Waiting::new).toList();
  }

  List<RecordingInput> inputs() {
    return others.stream().map(waiting -> waiting.other.input).toList();
  }

  /** The recording with all its {@linkplain Recording#voters voters}. */
  Recording joined(Recording recording) {
    List<Recording.Voter> voters =
        new ArrayList<>(List.of(new Recording.Voter(firstName, 1, recording)));
    others.forEach(
        other -> voters.add(other.voter(other.take(recording.name(), firstIds.isEmpty()))));
    firstIds.add(recording.id());
    return recording.withVoters(voters);
  }

  /**
   * The next of the recordings that the first input lacks, as from a shard after its last; null
   * after them.
   *
   * @throws RelatticeException if an input has recordings, and none of them has a partner
   */
  @Nullable Recording leftOver(int shard) {
    others.forEach(Waiting::requirePartner);
    for (int index = 0; index < others.size(); index++) {
      Recording found = others.get(index).takeNext();
      if (found != null) {
        List<Recording.Voter> voters =
            new ArrayList<>(List.of(new Recording.Voter(firstName, 1, null)));
        for (int other = 0; other < others.size(); other++) {
          Waiting own = others.get(other);
          voters.add(
              own.voter(
                  other < index ? null : other == index ? found : own.take(found.name(), false)));
        }
        return found.inShard(shard, found.frameSeconds()).withVoters(voters);
      }
    }
    return null;
  }

  @Override
  public void close() {
    others.forEach(waiting -> waiting.other.input.close());
  }

  /** What a recording may be called by: its id, that without an audio file's path, and its file. */
  private static List<String> keysOf(Recording.Name name) {
    return Stream.of(name.id(), UtteranceIds.ofAudio(name.id()), name.file())
        .filter(key -> !key.isEmpty())
        .distinct()
        .toList();
  }

  private final class Waiting {
    private final Other other;
    private final Set<Recording> read = new LinkedHashSet<>();
    private final Map<String, List<Recording>> byKey = new HashMap<>();
    private boolean ended;
    private boolean hadPartner;

    Waiting(Other other) {
      this.other = other;
    }

    Recording.Voter voter(@Nullable Recording recording) {
      return new Recording.Voter(other.name, other.weight, recording);
    }

    /** A lone recording pairs with the first input's first, if one of them has no id of its own. */
    @Nullable Recording take(Recording.Name name, boolean isFirst) {
      Recording found = find(name, false);
      while (found == null && readNext()) {
        found = find(name, false);
      }
      found = found != null ? found : find(name, true);
      if (found == null && isFirst && read.size() == 1) {
        found =
            read.stream()
                .filter(lone -> !lone.name().isStated() || !name.isStated())
                .findFirst()
                .orElse(null);
      }
      hadPartner |= found != null;
      return found == null ? null : removed(found);
    }

    @Nullable Recording takeNext() {
      return read.isEmpty() && !readNext() ? null : removed(read.iterator().next());
    }

    void requirePartner() {
      if (!hadPartner && !firstIds.isEmpty() && !read.isEmpty()) {
        Tally ids = new Tally();
        read.forEach(recording -> ids.add(recording.id()));
        throw new RelatticeException(
            other.name
                + ": no id matches one of "
                + firstName
                + ", so the two cannot be combined. It has "
                + ids.examples()
                + "; "
                + firstName
                + " has "
                + firstIds.examples());
      }
    }

    /** By its id, or {@code loosely} by any key that one recording alone has. */
    private @Nullable Recording find(Recording.Name name, boolean loosely) {
      for (String key : loosely ? keysOf(name) : List.of(name.id())) {
        List<Recording> fitting = byKey.getOrDefault(key, List.of());
        for (Recording recording : fitting) {
          if (loosely
              ? fitting.size() == 1 && mayBeOne(name.id(), recording.id())
              : recording.id().equals(key)) {
            return recording;
          }
        }
      }
      return null;
    }

    /** Files of one name in two folders are different recordings. */
    private static boolean mayBeOne(String id, String otherId) {
      String folder = FilenameUtils.getPath(id);
      String otherFolder = FilenameUtils.getPath(otherId);
      return folder.endsWith(otherFolder) || otherFolder.endsWith(folder);
    }

    private boolean readNext() {
      Recording next = ended ? null : other.input.next();
      ended = next == null;
      if (next != null) {
        read.add(next);
        keysOf(next.name())
            .forEach(key -> byKey.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(next));
      }
      return !ended;
    }

    private Recording removed(Recording recording) {
      read.remove(recording);
      for (String key : keysOf(recording.name())) {
        byKey.computeIfPresent(
            key,
            (unused, fitting) -> fitting.remove(recording) && fitting.isEmpty() ? null : fitting);
      }
      return recording;
    }
  }
}
