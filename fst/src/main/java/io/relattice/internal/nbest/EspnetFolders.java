package io.relattice.internal.nbest;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.utterance.NbestList;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The lists of one ESPnet job: a folder {@code Nbest_recog} for each rank, with a {@code text} and
 * a {@code score}, which is a log-probability and becomes the graph cost.
 */
final class EspnetFolders {
  static final Pattern RANK_FOLDER = Pattern.compile("\\d{1,9}best_recog");

  private EspnetFolders() {}

  static RecordingReader read(String name, List<Path> folders, ReadOptions options) {
    ListCollector lists = new ListCollector(name, options);
    for (int i = 0; i < folders.size(); i++) {
      int rank = i + 1;
      KeyedFile texts = KeyedFile.ofWords(fileIn(folders.get(i), "text"), options);
      KeyedFile scores = KeyedFile.ofNumbers(fileIn(folders.get(i), "score"), options);
      texts.requireKeysOf(scores);
      texts
          .values()
          .forEach(
              (id, text) ->
                  lists.add(
                      id,
                      new NbestList.Row(
                          rank,
                          lists.tokensOf(text),
                          scores.cost(id, -1),
                          0,
                          NbestList.NO_SCORES)));
    }
    return lists.finish(List.of(), new int[0], false);
  }

  private static Path fileIn(Path folder, String name) {
    return NbestFiles.plainOrGzipped(folder.resolve(name))
        .orElseThrow(
            () ->
                new RelatticeException(
                    folder
                        + ": has no file named "
                        + name
                        + "; expected text and score, as ESPnet writes them"));
  }
}
