package io.relattice.internal.references;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.utterance.KaldiSegments;
import io.relattice.internal.utterance.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Brings the segments of stm, the words of ctm and Kaldi's utterances together by their times. */
final class TimeJoin {
  /** The share of a segment that must lie in its utterance, lest its words be missed. */
  private static final double COVERED = 0.8;

  /**
   * References for hypotheses that have no times.
   *
   * @param ignoredIds utterances that lie in ignored segments
   */
  record Untimed(Transcripts references, Set<String> ignoredIds) {}

  private TimeJoin() {}

  /** KaldiSegments under ids such as {@code file-A-1.5-3.0}. */
  static Map<String, TimedPart> named(List<TimedPart> segments) {
    Map<String, TimedPart> named = new LinkedHashMap<>();
    for (TimedPart segment : segments) {
      String id = name(segment.span());
      named.put(named.containsKey(id) ? id + "-" + named.size() : id, segment);
    }
    return named;
  }

  static Map<String, TimedPart> placed(Transcripts references, KaldiSegments segments) {
    Map<String, TimedPart> placed = new LinkedHashMap<>();
    references
        .marked()
        .forEach((id, words) -> placed.put(id, new TimedPart(segments.of(id), words, false)));
    return placed;
  }

  /**
   * The words of each segment. As in sclite, a word goes to the first segment that ends after its
   * middle, or to the last. A channel without segments keeps a name of its own.
   */
  static Map<String, int[]> cut(List<TimedPart> words, Map<String, TimedPart> segments) {
    IdentityHashMap<TimedPart, String> ids = new IdentityHashMap<>();
    segments.forEach((id, segment) -> ids.put(segment, id));
    Map<String, List<TimedPart>> channels = TimedPart.byChannel(List.copyOf(segments.values()));
    Map<String, int[]> hypotheses = new LinkedHashMap<>();
    TimedPart.byChannel(words)
        .forEach(
            (key, heard) -> {
              List<TimedPart> channel = channels.getOrDefault(key, List.of());
              if (channel.isEmpty()) {
                Span span = heard.get(0).span();
                hypotheses.put(span.recording() + "-" + span.channel(), TimedPart.joined(heard));
              }
              for (int i = 0, from = 0; i < channel.size(); i++) {
                int to = i == channel.size() - 1 ? heard.size() : from;
                // sclite keeps the end as a float, which decides when a middle lies on it.
                float end = (float) channel.get(i).span().end();
                while (to < heard.size() && heard.get(to).span().middle() < end) {
                  to++;
                }
                if (!channel.get(i).ignored()) {
                  hypotheses.put(
                      requireNonNull(ids.get(channel.get(i))),
                      TimedPart.joined(heard.subList(from, to)));
                }
                from = to;
              }
            });
    return hypotheses;
  }

  /** Timed references by Kaldi's utterances, if there are segments; else by whole recordings. */
  static Untimed untimed(Transcripts references, TranscriptOptions options) {
    KaldiSegments segments = options.segments();
    if (segments != null && !references.timed().isEmpty()) {
      return byUtterance(references, segments, options.log());
    }
    Tally ignored = new Tally();
    references.timed().stream()
        .filter(TimedPart::ignored)
        .forEach(part -> ignored.add(name(part.span())));
    ignored.warn(
        options.log(),
        "ignored segment",
        "in "
            + references.name()
            + ", where words without times or --segments count as insertions");
    return new Untimed(references, Set.of());
  }

  /** Each segment goes to the utterance that it shares most time with. */
  private static Untimed byUtterance(Transcripts references, KaldiSegments segments, Log log) {
    Map<String, List<Map.Entry<String, Span>>> channels =
        segments.byUtterance().entrySet().stream()
            .collect(Collectors.groupingBy(utterance -> utterance.getValue().channelKey()));
    Map<String, List<TimedPart>> parts = new LinkedHashMap<>();
    Tally uncovered = new Tally();
    for (List<TimedPart> channel : TimedPart.byChannel(references.timed()).values()) {
      for (TimedPart part : channel) {
        Span span = part.span();
        Optional<Map.Entry<String, Span>> best =
            channels.getOrDefault(span.channelKey(), List.of()).stream()
                .filter(utterance -> utterance.getValue().overlap(span) > 0)
                .max(Comparator.comparingDouble(utterance -> utterance.getValue().overlap(span)));
        if (part.marked().length > 0
            && best.isPresent()
            && best.get().getValue().overlap(span) < COVERED * span.overlap(span)) {
          uncovered.add(name(span));
        }
        if (best.isPresent() || part.marked().length > 0) {
          parts
              .computeIfAbsent(
                  best.map(Map.Entry::getKey).orElse(name(span)), id -> new ArrayList<>())
              .add(part);
        }
      }
    }
    uncovered.warn(
        log,
        "segment",
        "in "
            + references.name()
            + " that no utterance of "
            + segments.name()
            + " covers, which adds errors; a ctm is scored by the times of its words");
    Map<String, int[]> scored = new LinkedHashMap<>();
    Set<String> ignoredIds = new HashSet<>();
    parts.forEach(
        (id, some) -> {
          if (some.stream().allMatch(TimedPart::ignored)) {
            ignoredIds.add(id);
          } else {
            scored.put(id, TimedPart.joined(some));
          }
        });
    return new Untimed(references.with(scored), ignoredIds);
  }

  private static String name(Span span) {
    return String.join(
        "-",
        span.recording(),
        span.channel(),
        Decimals.fixed(span.start(), 2),
        Decimals.fixed(span.end(), 2));
  }
}
