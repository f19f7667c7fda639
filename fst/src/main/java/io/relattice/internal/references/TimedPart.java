package io.relattice.internal.references;

import io.relattice.internal.utterance.Markup;
import io.relattice.internal.utterance.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A segment of an stm file, or a word of a ctm file.
 *
 * @param marked see {@link Markup}
 * @param ignored whether the span is to be left out of scoring
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TimedPart(Span span, int[] marked, boolean ignored) {
  /** The words of all, one after the other. */
  public static int[] joined(List<TimedPart> parts) {
    return parts.stream().flatMapToInt(part -> Arrays.stream(part.marked)).toArray();
  }

  /** By {@link Span#channelKey}, each channel in the order of time. */
  public static Map<String, List<TimedPart>> byChannel(List<TimedPart> parts) {
    Map<String, List<TimedPart>> channels = new LinkedHashMap<>();
    for (TimedPart part : parts) {
      channels.computeIfAbsent(part.span.channelKey(), key -> new ArrayList<>()).add(part);
    }
    channels
        .values()
        .forEach(some -> some.sort(Comparator.comparingDouble(part -> part.span.start())));
    return channels;
  }
}
