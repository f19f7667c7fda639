package io.relattice.internal.format;

import java.util.List;
import java.util.stream.Stream;

/** What tables call their columns, and JSON records their fields. Earlier names are preferred. */
public final class FieldNames {
  public static final List<String> IDS =
      List.of(
          "id",
          "utterance",
          "utterance_id",
          "utt_id",
          "uttid",
          "utt",
          "key",
          "audio_filepath",
          "path",
          "wav_filename",
          "file_name",
          "filename",
          "file",
          "audio_path",
          "audio",
          "wav");

  public static final List<String> REFERENCES =
      List.of("ref", "reference", "ref_text", "truth", "ground_truth", "target");
  public static final List<String> HYPOTHESES =
      List.of("pred_text", "hyp", "hypothesis", "hyp_text", "prediction", "pred");
  private static final List<String> EITHER =
      List.of(
          "text",
          "sentence",
          "transcript",
          "transcription",
          "normalized_text",
          "txt",
          "wrd",
          "words",
          "output");

  private FieldNames() {}

  /** Where the text is. A file that has only the other side's serves with that. */
  public static List<String> texts(Purpose purpose) {
    return (purpose.wantsHypotheses()
            ? Stream.of(HYPOTHESES, EITHER, REFERENCES)
            : Stream.of(REFERENCES, EITHER, HYPOTHESES))
        .flatMap(List::stream)
        .toList();
  }
}
