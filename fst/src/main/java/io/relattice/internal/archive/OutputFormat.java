package io.relattice.internal.archive;

import java.util.Locale;

/** The formats in which lattices are written. */
public enum OutputFormat {
  KALDI("kaldi"),
  KALDI_TEXT("kaldi-text");

  private final String flagValue;

  OutputFormat(String flagValue) {
    this.flagValue = flagValue;
  }

  /** The format that OUT's name or specifier implies. */
  public static OutputFormat impliedBy(Specifier output) {
    if (output.isKaldi()) {
      return output.flags().contains("t") ? KALDI_TEXT : KALDI;
    }
    String name = output.location().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return name.endsWith(".txt") ? KALDI_TEXT : KALDI;
  }

  /** The value of {@code --to}. */
  @Override
  public String toString() {
    return flagValue;
  }
}
