package io.relattice.internal.models;

import io.relattice.internal.capability.Exportable;
import io.relattice.internal.log.Log;
import io.relattice.lattice.Vocabulary;
import java.util.List;
import java.util.Locale;

/** The formats in which models are written. */
public final class ModelFormats {
  private static final String CARPA = "carpa";

  private ModelFormats() {}

  /** As {@link #impliedBy(String)}, but Kaldi's {@code G.carpa} only where it can be written. */
  public static String impliedBy(String name, List<String> formats, Vocabulary table, Log log) {
    String format = impliedBy(name);
    if (format.equals(CARPA) && !(formats.contains(CARPA) && table.hasSymbolTable())) {
      log.warn(
          name
              + ": gets Relattice's binary format, which Kaldi cannot read; Kaldi's G.carpa needs a"
              + " back-off model and --words words.txt");
      return Exportable.BINARY;
    }
    return format;
  }

  /** The format that a model file's name implies. */
  public static String impliedBy(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return switch (plain.substring(plain.lastIndexOf('.') + 1)) {
      case "arpa" -> "arpa";
      case "txt", "tsv" -> "text";
      case "carpa" -> CARPA;
      case "fst" -> "openfst";
      default -> Exportable.BINARY;
    };
  }
}
