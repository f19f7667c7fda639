package io.relattice.internal.learn;

import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Lattice;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A segment to learn from.
 *
 * @param words its transcript, normalized
 * @param reference the same in the references' ids
 * @param firstPass the recognizer's words in those ids, less any loops that were ended
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Example(
    Transcribed transcribed,
    List<String> words,
    int[] reference,
    int[] firstPass,
    long firstPassErrors) {
  Utterance utterance() {
    return transcribed.utterance();
  }

  /** The id of its recording. */
  String id() {
    return transcribed.segment().recording().id();
  }

  /** Its recording, or once speakers are known, its speaker. */
  String group() {
    return transcribed.reference().group();
  }

  boolean wasCut() {
    return transcribed.segment().count() > 1;
  }

  /** Whether the recognizer gave more than one hypothesis. */
  boolean hasAlternatives() {
    Lattice lattice = utterance().lattice();
    return lattice.arcCount() >= lattice.stateCount()
        || IntStream.range(0, lattice.stateCount()).filter(lattice::isFinal).count() > 1;
  }

  Example inGroup(String group) {
    return new Example(transcribed.inGroup(group), words, reference, firstPass, firstPassErrors);
  }

  /** With the sentence end, so that an empty transcript counts too. */
  int tokens() {
    return words.size() + 1;
  }

  static long tokens(List<Example> samples) {
    return samples.stream().mapToLong(Example::tokens).sum();
  }

  static long words(List<Example> samples) {
    return tokens(samples) - samples.size();
  }

  static long errors(List<Example> samples) {
    return samples.stream().mapToLong(Example::firstPassErrors).sum();
  }

  static double errorRate(List<Example> samples) {
    return (double) errors(samples) / tokens(samples);
  }

  static long arcs(List<Example> samples) {
    return samples.stream().mapToLong(sample -> sample.utterance().lattice().arcCount()).sum();
  }

  static List<Transcribed> transcribed(List<Example> samples) {
    return samples.stream().map(Example::transcribed).toList();
  }

  /** What messages call them. */
  static String counted(List<Example> samples) {
    return Decimals.counted(
        samples.size(), samples.stream().anyMatch(Example::wasCut) ? "segment" : "utterance");
  }
}
