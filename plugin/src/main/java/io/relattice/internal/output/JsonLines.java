package io.relattice.internal.output;

import io.relattice.internal.confusion.StateTimes;
import io.relattice.internal.confusion.TimedWord;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.json.Json;
import io.relattice.internal.json.JsonNumber;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.rescore.Rescoring;
import io.relattice.lattice.Vocabulary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes transcripts as JSON Lines, which are input again. */
public final class JsonLines {
  private static final int TIME_DECIMALS = 3;
  private static final int CONFIDENCE_DECIMALS = 4;

  private JsonLines() {}

  public static boolean isImpliedBy(String fileName) {
    return FileNames.hasExtension(fileName, ".jsonl", ".json", ".ndjson");
  }

  /**
   * A line for each transcript, with its rank if {@code ranked}. Without any, one without a cost.
   */
  public static String of(
      Recording recording,
      List<Rescoring.Transcript> transcripts,
      StateTimes.Basis basis,
      boolean ranked) {
    StringBuilder lines = new StringBuilder();
    int rank = 0;
    for (Rescoring.Transcript transcript :
        transcripts.isEmpty()
            ? List.of(new Rescoring.Transcript(List.of(), Double.NaN))
            : transcripts) {
      Map<Object, @Nullable Object> fields = new LinkedHashMap<>();
      fields.put("id", recording.id());
      fields.putAll(recording.manifest());
      fields.remove("rank");
      if (ranked) {
        fields.put("rank", ++rank);
      }
      // In a manifest, text is the reference.
      boolean manifest =
          Stream.of("text", "pred_text", "audio_filepath").anyMatch(fields::containsKey);
      Vocabulary words = recording.words();
      fields.put(
          manifest ? "pred_text" : "text",
          transcript.words().stream()
              .map(word -> words.word(word.wordId()))
              .collect(Collectors.joining(" ")));
      fields.put("cost", (float) transcript.cost());
      boolean timed = basis != StateTimes.Basis.WORD_ORDER;
      fields.put(
          "words", transcript.words().stream().map(word -> fieldsOf(word, words, timed)).toList());
      lines.append(Json.of(fields)).append('\n');
    }
    return lines.toString();
  }

  private static Map<String, Object> fieldsOf(TimedWord word, Vocabulary words, boolean timed) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("word", words.word(word.wordId()));
    if (timed) {
      fields.put("start", new JsonNumber(Decimals.fixed(word.start(), TIME_DECIMALS)));
      fields.put("end", new JsonNumber(Decimals.fixed(word.end(), TIME_DECIMALS)));
    }
    fields.put(
        "confidence", new JsonNumber(Decimals.fixed(word.confidence(), CONFIDENCE_DECIMALS)));
    return fields;
  }
}
