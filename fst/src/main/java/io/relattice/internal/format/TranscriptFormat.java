package io.relattice.internal.format;

/** How a file laid its transcripts out, as far as joining and scoring depend on that. */
public enum TranscriptFormat {
  PLAIN("plain text"),
  KALDI("Kaldi's text"),
  TRN("trn"),
  STM("stm"),
  CTM("ctm"),
  MLF("an HTK master label file"),
  TABLE("a table"),
  JSON("JSON"),
  SUBTITLES("subtitles"),
  OTHER("a recognizer's output");

  private final String description;

  TranscriptFormat(String description) {
    this.description = description;
  }

  /** Whether sclite's rules hold: alternatives, optional words, and ids in any case. */
  public boolean isOfSclite() {
    return this == TRN || this == STM || this == CTM;
  }

  @Override
  public String toString() {
    return description;
  }
}
