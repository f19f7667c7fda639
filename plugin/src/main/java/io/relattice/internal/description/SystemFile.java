package io.relattice.internal.description;

import java.util.Locale;

/**
 * The text files that a weights file may name beside its models, each on a line that starts with
 * its keyword.
 */
public enum SystemFile {
  WRITING("writing.txt"),
  TRAINED_ON("speech.txt"),
  NAMES("names.txt"),
  LEXICON("lexicon.txt"),
  NAME_WEIGHTS("name-weights.txt"),
  VOTES("votes.txt"),
  TOKENS("tokens.txt"),
  /** The n-gram model that steers the search of CTC output, whatever its weight. */
  SEARCH_MODEL("search.rlm");

  private final String fileName;

  SystemFile(String fileName) {
    this.fileName = fileName;
  }

  /** In a learned system. */
  public String fileName() {
    return fileName;
  }

  String keyword() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
