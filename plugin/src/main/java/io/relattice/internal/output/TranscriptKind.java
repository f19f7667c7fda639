package io.relattice.internal.output;

import io.relattice.error.UsageException;
import io.relattice.internal.io.FileNames;
import java.util.Locale;
import java.util.stream.Stream;

/** The formats that {@code decode} writes, as {@code --to} names them. */
public enum TranscriptKind {
  TEXT(".txt"),
  CTM(".ctm"),
  TRN(".trn"),
  JSONL(".jsonl"),
  /** The input's own. */
  SAME(""),
  SRT(".srt"),
  VTT(".vtt"),
  PLAIN(".txt");

  private static final String[] NOT_WRITTEN = {
    ".ass",
    ".ssa",
    ".sub",
    ".sbv",
    ".ttml",
    ".dfxp",
    ".lrc",
    ".scc",
    ".stl",
    ".smi",
    ".textgrid",
    ".eaf",
    ".stm",
    ".mlf",
    ".rttm",
    ".csv",
    ".tsv",
    ".xml",
    ".html",
    ".htm",
    ".doc",
    ".docx",
    ".odt",
    ".rtf",
    ".pdf",
    ".xls",
    ".xlsx",
    ".ods",
    ".png",
    ".jpg",
    ".jpeg",
    ".gif",
    ".svg",
    ".wav",
    ".mp3",
    ".mp4",
    ".zip",
    ".xz",
    ".bz2",
    ".zst"
  };

  private final String extension;

  TranscriptKind(String extension) {
    this.extension = extension;
  }

  /**
   * What the name of an output file asks for.
   *
   * @throws UsageException if it promises a format that is not written
   */
  public static TranscriptKind impliedBy(String name) {
    if (FileNames.hasExtension(name, NOT_WRITTEN)
        || name.toLowerCase(Locale.ROOT).matches(".*\\.(xz|bz2|zst)")) {
      throw new UsageException(
          "cannot write "
              + name
              + ": decode does not write the format that this name promises. End it in .txt, .srt,"
              + " .vtt, .ctm, .trn or .jsonl, or give --to same to keep the format of the input");
    }
    return Stream.of(values())
        .filter(kind -> FileNames.hasExtension(name, "." + kind))
        .filter(kind -> kind != SAME && kind != PLAIN)
        .findFirst()
        .orElse(JsonLines.isImpliedBy(name) ? JSONL : TEXT);
  }

  String extension() {
    return extension;
  }

  /** Whether lattices must be read with their alignments. */
  public boolean hasTimes() {
    return this == CTM || this == JSONL || isSubtitles();
  }

  boolean isSubtitles() {
    return this == SRT || this == VTT;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
