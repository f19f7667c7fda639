package io.relattice.internal.io;

import java.util.List;
import java.util.Locale;

/** Reads the endings of file names. */
public final class FileNames {
  private static final List<String> COMPRESSED = List.of(".gz", ".xz", ".bz2", ".zst");

  private FileNames() {}

  /** The name without an ending such as {@code .gz}. */
  public static String uncompressed(String name) {
    for (String ending : COMPRESSED) {
      int start = name.length() - ending.length();
      if (start > 0 && name.regionMatches(true, start, ending, 0, ending.length())) {
        return name.substring(0, start);
      }
    }
    return name;
  }

  /** Whether the name ends in one of these, in any case, and perhaps in {@code .gz} after it. */
  public static boolean hasExtension(String name, String... extensions) {
    String plain = uncompressed(name).toLowerCase(Locale.ROOT);
    for (String extension : extensions) {
      if (plain.endsWith(extension)) {
        return true;
      }
    }
    return false;
  }
}
