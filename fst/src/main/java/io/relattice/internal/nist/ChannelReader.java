package io.relattice.internal.nist;

import io.relattice.internal.format.LineListReader;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lines of one recording at a time, and hands out a {@link Recording} for each channel.
 */
abstract class ChannelReader<C> extends LineListReader {
  private static final int FEWEST_FIELDS = 5;

  private final String expected;
  private final Deque<Recording> waiting = new ArrayDeque<>();

  /** {@code expected} names the fields of a line. */
  ChannelReader(ByteInput input, ReadOptions options, String expected) {
    super(input, options);
    this.expected = expected;
  }

  /**
   * Whether most lines have two times from a field on. Whole numbers could be the labels of Kaldi's
   * text, so they need the file's name, or a recording that repeats beside fields of letters.
   */
  static boolean fit(
      List<List<String>> lines,
      boolean hasExtension,
      int timeField,
      Predicate<List<String>> fitsOtherwise) {
    List<List<String>> fitting =
        lines.stream()
            .filter(fields -> fields.size() >= FEWEST_FIELDS && fitsOtherwise.test(fields))
            .filter(fields -> isTime(fields.get(timeField)) && isTime(fields.get(timeField + 1)))
            .toList();
    boolean repeats =
        fitting.stream().map(fields -> fields.get(0)).distinct().count() < fitting.size();
    boolean evident =
        hasExtension
            || fitting.stream()
                .anyMatch(
                    fields ->
                        isDecimal(fields.get(timeField))
                            || isDecimal(fields.get(timeField + 1))
                            || (repeats
                                && !fields.stream().skip(1).allMatch(ChannelReader::isTime)));
    return evident && 2 * fitting.size() > lines.size();
  }

  static boolean isDecimal(String field) {
    return field.contains(".") && isTime(field);
  }

  private static boolean isTime(String field) {
    return field.equals("*") || Double.isFinite(Decimals.parse(field));
  }

  abstract C newChannel();

  /** Takes the current line. */
  abstract void add(C channel);

  abstract List<SourceSegment> finish(C channel);

  @Override
  public final @Nullable Recording next() {
    if (waiting.isEmpty()) {
      readRecording();
    }
    return waiting.poll();
  }

  private void readRecording() {
    String recording = "";
    Map<String, C> channels = new LinkedHashMap<>();
    while (nextLine()) {
      if (line.field(0).startsWith(";;")) {
        continue;
      } else if (line.fieldCount() < FEWEST_FIELDS) {
        throw line.error("expected " + expected + ", found " + Failures.quote(line.line()));
      } else if (!channels.isEmpty() && !line.field(0).equals(recording)) {
        holdLine();
        break;
      }
      recording = line.field(0);
      add(channels.computeIfAbsent(line.field(1), unused -> newChannel()));
    }
    for (Map.Entry<String, C> channel : channels.entrySet()) {
      waiting.add(
          lists.of(
              Recording.Name.ofChannel(recording, channel.getKey(), channels.size()),
              finish(channel.getValue())));
    }
  }
}
