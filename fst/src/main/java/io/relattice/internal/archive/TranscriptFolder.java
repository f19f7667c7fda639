package io.relattice.internal.archive;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Lists the files of a folder that has no lattices. Where one recording is there in several
 * formats, as Whisper writes it, only the best one is taken.
 */
final class TranscriptFolder {
  /**
   * From the best hypotheses to the worst. People correct the simplest, so references go backwards.
   */
  private enum Kind {
    RECOGNIZER,
    SUBTITLES,
    TEXT
  }

  private static final String[] TEXT_EXTENSIONS = {".txt", ".text", ".lab", ".trn", ".stm", ".mlf"};
  private static final String[] SUBTITLE_EXTENSIONS = {".srt", ".vtt"};

  private TranscriptFolder() {}

  /** Whether a file's format is told as that of transcripts is. */
  static boolean isText(String name) {
    return FileNames.hasExtension(name, TEXT_EXTENSIONS);
  }

  /**
   * The files to read, in the order of their names.
   *
   * @param files the names of all that are not hidden
   * @param recognized those whose content is surely a recognizer's output or subtitles
   */
  static List<String> choose(
      String folder, List<String> files, Set<String> recognized, Purpose purpose, Log log) {
    Map<String, Kind> kinds = new LinkedHashMap<>();
    for (String name : files) {
      if (FileNames.hasExtension(name, SUBTITLE_EXTENSIONS)) {
        kinds.put(name, Kind.SUBTITLES);
      } else if (recognized.contains(name)) {
        kinds.put(name, Kind.RECOGNIZER);
      } else if (isText(name)) {
        kinds.put(name, Kind.TEXT);
      }
    }
    if (kinds.isEmpty()) {
      return purpose == Purpose.DECODING ? List.of() : files;
    }
    Map<String, String> byRecording = new HashMap<>();
    int order = purpose.wantsHypotheses() ? 1 : -1;
    kinds.forEach(
        (name, kind) ->
            byRecording.merge(
                UtteranceIds.ofAnyFile(name),
                name,
                (one, other) ->
                    order * kind.compareTo(requireNonNull(kinds.get(one))) < 0 ? other : one));
    // Beside a recognizer's own files, text is more likely notes or references.
    boolean skipsText = purpose.wantsHypotheses() && kinds.containsValue(Kind.RECOGNIZER);
    Tally skipped = new Tally();
    Tally doubled = new Tally();
    List<String> chosen = new ArrayList<>();
    kinds.forEach(
        (name, kind) -> {
          boolean best = name.equals(byRecording.get(UtteranceIds.ofAnyFile(name)));
          if (best && skipsText && kind == Kind.TEXT) {
            skipped.add(name);
          } else if (best || (kind == Kind.RECOGNIZER && purpose.wantsHypotheses())) {
            chosen.add(name);
          } else if (!purpose.wantsHypotheses()) {
            doubled.add(name);
          }
        });
    skipped.warn(
        log,
        "text file",
        "in " + folder + " beside a recognizer's own, read only if given by name");
    doubled.warn(
        log, "file", "in " + folder + " left out for one of the same name in a simpler format");
    return chosen;
  }
}
