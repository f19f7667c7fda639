package io.relattice.internal.votes;

import java.util.List;
import java.util.Map;

/**
 * What holds for all slots of a recording.
 *
 * @param weights what each recognizer's vote counts without training
 * @param agreement for each, the share of the slots in which it is with the majority; NaN if the
 *     recording is too short to tell
 * @param forms by their keys, how words and hyphenated phrases are written inside a sentence
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Electorate(
    List<Presence> presence, double[] weights, double[] agreement, Map<String, String> forms) {
  /** What a recognizer made of a recording. */
  public enum Presence {
    WHOLE,
    MISSING,
    EMPTY,
    LOOPED
  }
}
