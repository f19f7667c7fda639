package io.relattice.internal.learn;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.description.SystemFile;
import io.relattice.internal.references.References;
import io.relattice.internal.references.TranscriptOptions;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a system is learned from.
 *
 * @param heldOut tunes and tests, in place of a share of {@code training}
 * @param texts for language models
 * @param reading how those and the references are read; its table has the words of the recordings
 * @param given the user's own models, and what else a decode would be told
 * @param files the texts that the system keeps: any list of names, its lexicon, and CTC tokens
 */
public record LearningData(
    Speech training,
    Optional<Speech> heldOut,
    List<TranscriptSource> texts,
    TranscriptOptions reading,
    PassDescription given,
    PassDescription.Loader models,
    Map<SystemFile, String> files) {
  /**
   * A recognizer's output with its references.
   *
   * @param speakers by the ids of the recordings; empty if they are not known
   */
  public record Speech(
      RecordingInput recordings, References references, Map<String, String> speakers) {}
}
