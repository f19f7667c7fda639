package io.relattice.internal.archive;

import java.util.stream.Stream;

/** The formats in which lattices are written. */
public enum OutputFormat {
  KALDI("kaldi", ".ark"),
  KALDI_TEXT("kaldi-text", ".txt"),
  OPENFST("openfst", ".fst"),
  OPENFST_TEXT("openfst-text", ".fst.txt"),
  SLF("slf", ".slf"),
  DOT("dot", ".dot"),
  SVG("svg", ".svg");

  private final String flagValue;
  private final String extension;

  OutputFormat(String flagValue, String extension) {
    this.flagValue = flagValue;
    this.extension = extension;
  }

  /** The format that OUT's name or specifier implies. */
  public static OutputFormat impliedBy(Specifier output) {
    if (output.isKaldi()) {
      return output.flags().contains("t") ? KALDI_TEXT : KALDI;
    } else if (output.hasExtension(".fst.txt", ".fsts.txt", ".att")) {
      return OPENFST_TEXT;
    } else if (output.hasExtension(".fsts", ".far")) {
      return OPENFST;
    }
    return Stream.of(values())
        .filter(format -> output.hasExtension(format.extension))
        .findFirst()
        .orElse(KALDI);
  }

  /** Whether it is one of Kaldi's two lattice formats. */
  public boolean isKaldi() {
    return this == KALDI || this == KALDI_TEXT;
  }

  public boolean isOpenFst() {
    return this == OPENFST || this == OPENFST_TEXT;
  }

  /** The ending of the files in a directory that has one for each utterance. */
  String extension() {
    return extension;
  }

  /** The value of {@code --to}. */
  @Override
  public String toString() {
    return flagValue;
  }
}
