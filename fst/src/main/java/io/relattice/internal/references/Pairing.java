package io.relattice.internal.references;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.LineIds;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.utterance.KaldiSegments;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * References and the hypotheses of one or more systems under the same ids: joined by id, by
 * position, or by time.
 */
public record Pairing(Transcripts references, List<Transcripts> systems) {
  /**
   * Joins transcripts that share a vocabulary.
   *
   * @throws RelatticeException if they go by position, and their numbers differ
   */
  public static Pairing of(Transcripts read, List<Transcripts> given, TranscriptOptions options) {
    Transcripts references = facing(read, given.get(0));
    List<Transcripts> systems = given.stream().map(system -> facing(system, read)).toList();
    KaldiSegments segments = options.segments();
    if (systems.stream().allMatch(system -> system.format() == TranscriptFormat.CTM)) {
      if (references.format() == TranscriptFormat.STM) {
        return byTime(references, TimeJoin.named(references.timed()), systems, options.log());
      } else if (segments != null && references.format() != TranscriptFormat.CTM) {
        return byTime(references, TimeJoin.placed(references, segments), systems, options.log());
      }
    }
    TimeJoin.Untimed untimed = TimeJoin.untimed(references, options);
    return new Pairing(
        untimed.references(),
        systems.stream().map(system -> joined(untimed, system, options)).toList());
  }

  private static Pairing byTime(
      Transcripts references, Map<String, TimedPart> segments, List<Transcripts> systems, Log log) {
    Map<String, int[]> scored = new LinkedHashMap<>();
    segments.forEach(
        (id, segment) -> {
          if (!segment.ignored()) {
            scored.put(id, segment.marked());
          }
        });
    if (scored.size() < segments.size()) {
      log.note(
          references.name()
              + ": left out "
              + Decimals.counted(segments.size() - scored.size(), "segment")
              + " that it marks as ignored");
    }
    return new Pairing(
        references.with(scored),
        systems.stream()
            .map(system -> system.with(TimeJoin.cut(system.timed(), segments)))
            .toList());
  }

  private static Transcripts joined(
      TimeJoin.Untimed untimed, Transcripts system, TranscriptOptions options) {
    Transcripts references = untimed.references();
    IdMatcher matcher =
        new IdMatcher(references, references.format().isOfSclite() || system.format().isOfSclite());
    boolean lacksIds = !references.hasIds() || !system.hasIds();
    if (options.ids() != LineIds.EXPECTED
        || (lacksIds && system.marked().keySet().stream().allMatch(id -> matcher.find(id) == null))
        || (!references.hasIds() && !system.hasIds())) {
      return byPosition(references, system, options.log());
    }
    Map<String, int[]> renamed = new LinkedHashMap<>();
    system
        .marked()
        .forEach(
            (id, words) -> {
              String found = matcher.find(id, system.fileNames().getOrDefault(id, ""));
              boolean taken =
                  found == null || system.marked().containsKey(found) || renamed.containsKey(found);
              if (!untimed.ignoredIds().contains(id)) {
                renamed.put(taken ? id : found, words);
              }
            });
    return system.with(renamed);
  }

  /**
   * The reading of a file whose ids may be its first words. They are ids if the other side has most
   * of them too, or if the file could not pair up as one recording.
   */
  private static Transcripts facing(Transcripts own, Transcripts other) {
    Transcripts whole = own.asOneRecording().orElse(null);
    if (whole == null) {
      return own;
    }
    IdMatcher matcher = new IdMatcher(other, false);
    long shared = own.marked().keySet().stream().filter(id -> matcher.find(id, "") != null).count();
    boolean pairs =
        (other.marked().size() == 1 && !other.hasIds())
            || other.asOneRecording().isPresent()
            || whole.marked().keySet().stream().anyMatch(id -> matcher.find(id, "") != null);
    return pairs && 2 * shared <= Math.min(own.marked().size(), other.marked().size())
        ? whole
        : own;
  }

  private static Transcripts byPosition(Transcripts references, Transcripts system, Log log) {
    List<String> ids = List.copyOf(references.marked().keySet());
    List<int[]> hypotheses = List.copyOf(system.marked().values());
    if (filledCount(references) > hypotheses.size() || filledCount(system) > ids.size()) {
      throw unequalCounts(references, system.name(), hypotheses.size());
    }
    Map<String, int[]> renamed = new LinkedHashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      renamed.put(ids.get(i), i < hypotheses.size() ? hypotheses.get(i) : new int[0]);
    }
    log.note("joined " + references.name() + " and " + system.name() + " by position");
    return system.with(renamed);
  }

  /** The number of transcripts up to the last that has a word: blank lines may follow. */
  static int filledCount(Transcripts transcripts) {
    List<int[]> all = List.copyOf(transcripts.marked().values());
    int count = all.size();
    while (count > 0 && all.get(count - 1).length == 0) {
      count--;
    }
    return count;
  }

  static RelatticeException unequalCounts(Transcripts references, String other, long count) {
    return new RelatticeException(
        "cannot join by position: "
            + references.name()
            + " has "
            + Decimals.counted(references.marked().size(), "transcript")
            + ", and "
            + other
            + " has "
            + Decimals.grouped(count)
            + (references.marked().size() == 1 || count == 1
                ? ". A text without ids is one recording; --by-line takes each line for an"
                    + " utterance"
                : "; give each utterance an id, or a line in both, if only a blank one"));
  }
}
