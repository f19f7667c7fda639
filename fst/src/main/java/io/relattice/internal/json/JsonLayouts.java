package io.relattice.internal.json;

import static io.relattice.internal.json.JsonLayout.Field.ALL_WORDS;
import static io.relattice.internal.json.JsonLayout.Field.COPIES;
import static io.relattice.internal.json.JsonLayout.Field.FULL_TEXT;
import static io.relattice.internal.json.JsonLayout.Field.RECORD_COPIES;
import static io.relattice.internal.json.JsonLayout.Field.TURNS;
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
          + "start=startTime|start_time|startOffset|start_offset,end=endTime|end_time|endOffset|end_offset,"
          + "speaker=speakerLabel|speaker_label|speakerTag|speaker_tag,channel=channelTag|channel_tag";
  private static final String AWS =
      "id=jobName,text=transcript,confidence=confidence,words=items,word=alternatives.0.content|content,"
          + "start=start_time,end=end_time,word-confidence=alternatives.0.confidence|confidence,"
          + "speaker=speaker_label,channel=channel_label";
  private static final String ASSEMBLY_AI =
      "id=id,words=words,word=text,channel=channel,unit=0.001";
  private static final String ASSEMBLY_AI_SIGN =
      "&text&id|audio_start&status|audio_url|audio_duration|audio_start";
  private static final String WHISPER =
      "logprob=avg_logprob,words=words,word-confidence=probability|score|confidence";
  private static final String ANY_SCORE =
      "cost=cost,logprob=score|scores|logprob|log_prob|am_score,confidence=confidence";
  private static final String ANY_HYPOTHESIS =
      "text=text|transcript|hypothesis|hyp|0|.,words=words,"
          + ANY_SCORE
          + ",logprob=score|scores|logprob|log_prob|am_score|1";
  private static final String LISTS = "nbest|n_best|hypotheses|hyps|alternatives|candidates";

  /** Also serves a bare list of segments, which is read as if it stood in such a record. */
  static final JsonLayout SEGMENTS = whisper("segments.0.text", "parts=segments," + WHISPER);

  /** Its parts are its channels, which have no names. */
  static final JsonLayout DEEPGRAM =
      JsonLayout.of(
              "Deepgram JSON",
              RESPONSE,
              "results.channels.[]",
              "parts=results.channels,list=alternatives,text=transcript,confidence=confidence,"
                  + "words=words,word=punctuated_word|word,channel=channel")
          .with(COPIES, "paragraphs.transcript|paragraphs.paragraphs.*.sentences.*.text")
          .with(
              RECORD_COPIES,
              "results.utterances.*.transcript|results.utterances.*.words.*|results.paragraphs.transcript"
                  + "|results.paragraphs.paragraphs.*.sentences.*.text");

  /** It lists the spaces between its words too. */
  static final JsonLayout REV_AI =
      JsonLayout.of(
              "Rev.ai JSON",
              RESPONSE,
              "monologues.[]",
              "parts=monologues,words=elements,word=value,start=ts,end=end_ts")
          .withoutText();

  private static final List<JsonLayout> ALL =
      List.of(
          JsonLayout.of(
              "Vosk JSON",
              STREAMED,
              "alternatives.0.text",
              "list=alternatives,logprob=confidence|score,words=result"),
          JsonLayout.of(
              "Vosk JSON", STREAMED, "result.0.word|partial", "words=result,word-confidence=conf"),
          JsonLayout.of("Vosk JSON", STREAMED, "result.[]&text", "words=result"),
          JsonLayout.of(
                  "Speechmatics JSON",
                  STREAMED,
                  "results.0.alternatives.0.content",
                  "words=results,word=alternatives.0.content,start=start_time,end=end_time,"
                      + "word-confidence=alternatives.0.confidence,speaker=alternatives.0.speaker,channel=channel")
              .withoutText()
              .with(FULL_TEXT, "metadata.transcript"),
          JsonLayout.of(
                  "Watson JSON",
                  RESPONSE,
                  "results.0.alternatives.0.timestamps|results.0.result_index|result_index",
                  "id=id,parts=results.0.results|results,list=alternatives,text=transcript,"
                      + "confidence=confidence,words=timestamps,word=0,start=1|from,end=2|to")
              .with(TURNS, "speaker_labels|results.0.speaker_labels")
              .with(COPIES, "word_confidence.*"),
          JsonLayout.of(
                  "Google JSON",
                  RESPONSE,
                  "results.*.alternatives|response.results|totalBilledTime|total_billed_time",
                  "parts=results|response.results," + GOOGLE)
              .with(
                  ALL_WORDS,
                  "results.-1.alternatives.0.words|response.results.-1.alternatives.0.words"),
          JsonLayout.of("Google JSON", STREAMED, "alternatives.*.transcript", GOOGLE),
          aws(
                  "results.channel_labels.channels.1",
                  "parts=results.channel_labels.channels",
                  "|results.items.*|results.segments.*.alternatives.0.transcript"
                      + "|results.segments.*.alternatives.0.items.*")
              .withoutText(),
          aws(
              "results.segments.*.alternatives",
              "parts=results.segments,list=alternatives",
              "|results.items.*|results.channel_labels.channels.*.items.*"),
          aws(
              "results.transcripts",
              "parts=results,list=transcripts",
              "|results.channel_labels.channels.*.items.*"),
          JsonLayout.of(
                  "Azure JSON",
                  STREAMED,
                  "NBest|RecognitionStatus",
                  "id=Id,list=NBest,text=Lexical|Display|DisplayText,confidence=Confidence,words=Words,word=Word,"
                      + "start=Offset,duration=Duration,word-confidence=Confidence,unit=1e-7,"
                      + "speaker=SpeakerId,channel=Channel")
              .with(COPIES, "ITN|MaskedITN|Display|DisplayText|DisplayWords.*"),
          JsonLayout.of(
                  "Azure JSON",
                  RESPONSE,
                  "recognizedPhrases",
                  "parts=recognizedPhrases,list=nBest,text=lexical|display,confidence=confidence,"
                      + "words=words|displayWords,word=word|displayText,channel=channel,unit=1e-7,"
                      + "start=offsetInTicks|offset|offsetMilliseconds,"
                      + "duration=durationInTicks|duration|durationMilliseconds")
              .with(FULL_TEXT, "combinedRecognizedPhrases.*.lexical")
              .with(COPIES, "itn|maskedITN|display|displayWords.*")
              .with(
                  RECORD_COPIES,
                  "combinedRecognizedPhrases.*.itn|combinedRecognizedPhrases.*.maskedITN"
                      + "|combinedRecognizedPhrases.*.display"),
          JsonLayout.of(
                  "Azure JSON",
                  RESPONSE,
                  "combinedPhrases",
                  "parts=phrases,confidence=confidence,words=words,channel=channel,unit=0.001,"
                      + "start=offsetMilliseconds|offset,duration=durationMilliseconds|duration")
              .with(FULL_TEXT, "combinedPhrases.*.text"),
          DEEPGRAM,
          REV_AI,
          JsonLayout.of(
                  "AssemblyAI JSON",
                  RESPONSE,
                  "utterances.0.text" + ASSEMBLY_AI_SIGN,
                  "parts=utterances," + ASSEMBLY_AI)
              .with(FULL_TEXT, "text")
              .with(RECORD_COPIES, "words.*"),
          JsonLayout.of(
              "AssemblyAI JSON",
              RESPONSE,
              "words.0.text|acoustic_model" + ASSEMBLY_AI_SIGN,
              ASSEMBLY_AI),
          JsonLayout.of(
              "whisper.cpp JSON",
              RESPONSE,
              "transcription.0.text&transcription.0.offsets|transcription.0.timestamps|transcription.0.tokens|systeminfo",
              "parts=transcription,words=tokens,word=text,start=offsets.from|timestamps.from,"
                  + "end=offsets.to|timestamps.to,word-confidence=p,unit=0.001"),
          SEGMENTS,
          whisper("transcription.0.text", "parts=transcription," + WHISPER),
          whisper("utterances.0.text&utterances.0.start", "parts=utterances," + WHISPER),
          whisper("chunks.0.text", "parts=chunks,start=timestamp.0,end=timestamp.1"),
          JsonLayout.of(
              "Label Studio JSON",
              RESPONSE,
              "annotations.0.result&data.audio|data.audio_url",
              "parts=annotations.0.result,text=value.text,start=value.start,end=value.end"),
          JsonLayout.of(
              "mlm-scoring JSON", MANIFEST, "hyp_1.text|hyp_0.text", "list=hyp_*,logprob=score"),
          JsonLayout.of(
              "HyPoradise JSON",
              MANIFEST,
              "input.0|hypothesis.0",
              "list=input|hypothesis,text=.,logprob=score|scores|am_score"),
          JsonLayout.of("NeMo manifest", MANIFEST, "beams.0.0", "list=beams,text=0,logprob=1")
              .with(COPIES, "pred_text|words.*"),
          JsonLayout.of("JSON lists", MANIFEST, LISTS, "list=" + LISTS + "," + ANY_HYPOTHESIS),
          JsonLayout.of(
                  "NeMo manifest",
                  MANIFEST,
                  "pred_text",
                  "text=pred_text,cost=cost,words=words|word|timestamps_word")
              .with(COPIES, "segment.*.segment|timestamps_segment.*.segment"),
          JsonLayout.of(
              "JSON transcripts",
              ROW,
              "hyp|hypothesis|hyp_text|prediction|pred",
              "text=hyp|hypothesis|hyp_text|prediction|pred,words=words," + ANY_SCORE),
          JsonLayout.of(
                  "sherpa-onnx JSON",
                  ROW,
                  "text&tokens.0&timestamps.0",
                  "words=tokens,start=timestamps,duration=durations," + ANY_SCORE)
              .with(COPIES, "segment_texts.*"),
          JsonLayout.of(
              "JSON transcripts",
              ROW,
              "text|transcript",
              "text=text|transcript,words=words,speaker=speaker|speaker_id," + ANY_SCORE));

  private static final JsonLayout BARE_LIST =
      JsonLayout.of("JSON lists", MANIFEST, "", "list=.," + ANY_HYPOTHESIS);
  private static final JsonLayout BARE_TEXT =
      JsonLayout.of("JSON transcripts", MANIFEST, "", "text=.");
  private static final JsonLayout SILENCE = JsonLayout.of("", RESPONSE, "", "text=text");

  /** A guess that a later record replaces. */
  static final JsonLayout INTERIM = JsonLayout.of("", STREAMED, "", "text=text");

  // A request that failed is no silence, and has to show its list.
  private static final JsonLayout FAILURE = JsonLayout.of("Azure JSON", MANIFEST, "", "list=NBest");
  private static final JsonPath PARTS = new JsonPath("results|transcription|segments|input");
  // In a manifest, text is what was said and not what was recognized.
  private static final JsonPath MANIFEST_SIGN = new JsonPath("audio_filepath|recording_id");
  private static final JsonPath SCORE_SIGN = new JsonPath("cost|score");

  private JsonLayouts() {}

  private static JsonLayout whisper(String sign, String fields) {
    return JsonLayout.of("Whisper JSON", RESPONSE, sign, fields)
        .with(FULL_TEXT, "text")
        .with(ALL_WORDS, "words")
        .with(RECORD_COPIES, "word_segments.*");
  }

  private static JsonLayout aws(String sign, String fields, String moreCopies) {
    return JsonLayout.of("AWS JSON", RESPONSE, sign, AWS + "," + fields)
        .with(TURNS, "results.speaker_labels.segments")
        .with(FULL_TEXT, "results.transcripts.0.transcript")
        .with(RECORD_COPIES, "results.audio_segments.*.transcript" + moreCopies);
  }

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
    } else if ("AddPartialTranscript".equals(fields.get("message"))) {
      return INTERIM;
    }
    for (JsonLayout layout : ALL) {
      if (layout.fits(fields)) {
        return layout.isBareText() && holdsOnlyReference(fields) ? null : layout;
      }
    }
    return fields.isEmpty() || (PARTS.in(fields) instanceof List<?> parts && parts.isEmpty())
        ? SILENCE
        : null;
  }
}
