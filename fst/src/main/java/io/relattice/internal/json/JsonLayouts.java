package io.relattice.internal.json;

import static io.relattice.internal.json.JsonLayout.Kind.MANIFEST;
import static io.relattice.internal.json.JsonLayout.Kind.RESPONSE;
import static io.relattice.internal.json.JsonLayout.Kind.ROW;
import static io.relattice.internal.json.JsonLayout.Kind.STREAMED;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The layouts that are known by their fields. A record has the first whose sign it shows. */
public final class JsonLayouts {
  private static final String GOOGLE =
      "list=alternatives,text=transcript,confidence=confidence,words=words,"
          + "start=startTime|start_time|startOffset|start_offset,end=endTime|end_time|endOffset|end_offset";
  private static final String AWS =
      "id=jobName,text=transcript,confidence=confidence,words=items,word=alternatives.0.content|content,"
          + "start=start_time,end=end_time,word-confidence=alternatives.0.confidence|confidence";
  private static final String ANY_SCORE =
      "cost=cost,logprob=score|scores|logprob|log_prob|am_score,confidence=confidence";
  private static final String ANY_HYPOTHESIS =
      "text=text|transcript|hypothesis|hyp|0|.,words=words,"
          + ANY_SCORE
          + ",logprob=score|scores|logprob|log_prob|am_score|1";
  private static final String LISTS = "nbest|n_best|hypotheses|hyps|alternatives|candidates";

  private static final List<JsonLayout> ALL =
      List.of(
          JsonLayout.of(
              "Vosk JSON",
              STREAMED,
              "alternatives.0.text",
              "list=alternatives,logprob=confidence|score,words=result"),
          JsonLayout.of(
              "Vosk JSON", STREAMED, "result.0.word|partial", "words=result,word-confidence=conf"),
          JsonLayout.of(
              "Google JSON",
              RESPONSE,
              "results.*.alternatives|response.results|totalBilledTime|total_billed_time",
              "parts=results|response.results," + GOOGLE),
          JsonLayout.of("Google JSON", STREAMED, "alternatives.*.transcript", GOOGLE),
          JsonLayout.of(
              "AWS JSON",
              RESPONSE,
              "results.segments.*.alternatives",
              "parts=results.segments,list=alternatives," + AWS),
          JsonLayout.of(
              "AWS JSON", RESPONSE, "results.transcripts", "parts=results,list=transcripts," + AWS),
          JsonLayout.of(
              "Azure JSON",
              STREAMED,
              "NBest|RecognitionStatus",
              "id=Id,list=NBest,text=Lexical|Display|DisplayText,confidence=Confidence,words=Words,word=Word,"
                  + "start=Offset,duration=Duration,word-confidence=Confidence,unit=1e-7"),
          JsonLayout.of(
              "Azure JSON",
              RESPONSE,
              "recognizedPhrases",
              "parts=recognizedPhrases,list=nBest,text=lexical|display,confidence=confidence,words=words,"
                  + "start=offsetInTicks,duration=durationInTicks,unit=1e-7"),
          JsonLayout.of(
              "whisper.cpp JSON",
              RESPONSE,
              "transcription.0.text",
              "parts=transcription,words=tokens,word=text,start=offsets.from,end=offsets.to,word-confidence=p,unit=0.001"),
          JsonLayout.of(
              "Whisper JSON",
              RESPONSE,
              "segments.0.text",
              "parts=segments,logprob=avg_logprob,words=words,word=word|text,word-confidence=probability|score|confidence"),
          JsonLayout.of(
              "Whisper JSON",
              RESPONSE,
              "chunks.0.text",
              "parts=chunks,start=timestamp.0,end=timestamp.1"),
          JsonLayout.of(
              "mlm-scoring JSON", MANIFEST, "hyp_1.text|hyp_0.text", "list=hyp_*,logprob=score"),
          JsonLayout.of(
              "HyPoradise JSON",
              MANIFEST,
              "input.0|hypothesis.0",
              "list=input|hypothesis,text=.,logprob=score|scores|am_score"),
          JsonLayout.of("NeMo manifest", MANIFEST, "beams.0.0", "list=beams,text=0,logprob=1"),
          JsonLayout.of("JSON lists", MANIFEST, LISTS, "list=" + LISTS + "," + ANY_HYPOTHESIS),
          JsonLayout.of(
              "NeMo manifest",
              MANIFEST,
              "pred_text",
              "text=pred_text,cost=cost,words=words|word|timestamps_word"),
          JsonLayout.of(
              "JSON transcripts",
              ROW,
              "hyp|hypothesis|hyp_text|prediction|pred",
              "text=hyp|hypothesis|hyp_text|prediction|pred,words=words," + ANY_SCORE),
          JsonLayout.of(
              "JSON transcripts",
              ROW,
              "text|transcript",
              "text=text|transcript,words=words," + ANY_SCORE));

  private static final JsonLayout BARE_LIST =
      JsonLayout.of("JSON lists", MANIFEST, "", "list=.," + ANY_HYPOTHESIS);
  private static final JsonLayout BARE_TEXT =
      JsonLayout.of("JSON transcripts", MANIFEST, "", "text=.");
  private static final JsonLayout SILENCE = JsonLayout.of("", RESPONSE, "", "text=text");
  // A request that failed is no silence, and has to show its list.
  private static final JsonLayout FAILURE = JsonLayout.of("Azure JSON", MANIFEST, "", "list=NBest");
  private static final JsonPath PARTS = new JsonPath("results|transcription|segments|input");
  // In a manifest, text is what was said and not what was recognized.
  private static final JsonPath MANIFEST_SIGN = new JsonPath("audio_filepath|recording_id");
  private static final JsonPath SCORE_SIGN = new JsonPath("cost|score");

  private JsonLayouts() {}

  /** Whether an object is a record with a recognizer's hypotheses. */
  public static boolean fits(Map<?, ?> fields) {
    return of(fields) != null;
  }

  static boolean holdsOnlyReference(@Nullable Object record) {
    return MANIFEST_SIGN.in(record) != null && SCORE_SIGN.in(record) == null;
  }

  static @Nullable JsonLayout of(@Nullable Object record) {
    if (!(record instanceof Map<?, ?> fields)) {
      return record instanceof List ? BARE_LIST : record instanceof String ? BARE_TEXT : null;
    }
    if ("Error".equals(fields.get("RecognitionStatus"))) {
      return FAILURE;
    }
    for (JsonLayout layout : ALL) {
      if (layout.sign().in(fields) != null) {
        return layout.sign().startsAt("text") && holdsOnlyReference(fields) ? null : layout;
      }
    }
    return fields.isEmpty() || (PARTS.in(fields) instanceof List<?> parts && parts.isEmpty())
        ? SILENCE
        : null;
  }
}
