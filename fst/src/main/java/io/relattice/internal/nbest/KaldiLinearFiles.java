package io.relattice.internal.nbest;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.words.Labels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What Kaldi's {@code nbest-to-linear} writes: tables of words, graph costs and unscaled acoustic
 * costs, with keys such as {@code utterance-3}. Kaldi leaves their names open, so the usual ones
 * are tried; a prefix or suffix, as in {@code 1.tra}, must be the same on all three.
 */
record KaldiLinearFiles(Path words, Path graphCosts, Path acousticCosts) {
  private static final Pattern WORDS =
      Pattern.compile("(.*?)(?:words_text|words|text|trans|tra)([._-].*)?");
  private static final List<String> GRAPH_NAMES =
      List.of("lm_cost", "lm_costs", "lmscore", "lmwt.withlm", "lmwt");
  private static final List<String> ACOUSTIC_NAMES =
      List.of("ac_cost", "ac_costs", "acscore", "acwt");

  /** The three files, if this one holds the words of such a set. */
  static Optional<KaldiLinearFiles> around(Path words) {
    Matcher name = WORDS.matcher(withoutGz(words));
    if (!name.matches() || !Files.isRegularFile(words)) {
      return Optional.empty();
    }
    Optional<Path> graph = sibling(words, name, GRAPH_NAMES);
    Optional<Path> acoustic = sibling(words, name, ACOUSTIC_NAMES);
    if (graph.isPresent() != acoustic.isPresent()) {
      throw new RelatticeException(
          words
              + ": has "
              + graph.or(() -> acoustic).orElseThrow().getFileName()
              + " beside it, but no "
              + (graph.isPresent() ? "ac_cost" : "lm_cost")
              + "; an n-best list needs both");
    }
    return graph.map(found -> new KaldiLinearFiles(words, found, acoustic.orElseThrow()));
  }

  /** Of files that share their costs, the words go before a text, which may be the references. */
  int preference() {
    return withoutGz(words).contains("words") ? 0 : withoutGz(words).contains("text") ? 2 : 1;
  }

  RecordingReader read(ReadOptions options) {
    KeyedFile texts = KeyedFile.ofWords(words, options);
    KeyedFile graph = KeyedFile.ofNumbers(graphCosts, options);
    KeyedFile acoustic = KeyedFile.ofNumbers(acousticCosts, options);
    texts.requireKeysOf(graph);
    texts.requireKeysOf(acoustic);
    ListCollector lists = new ListCollector(words.toString(), options);
    texts
        .values()
        .forEach(
            (key, text) -> {
              int dash = key.lastIndexOf('-');
              int rank = dash > 0 ? Labels.parse(key.substring(dash + 1)) : -1;
              if (rank < 0) {
                throw texts.error(key, "expected an id that ends in its rank, such as utterance-1");
              }
              lists.add(
                  key.substring(0, dash),
                  new NbestList.Row(
                      rank,
                      lists.tokensOf(text),
                      graph.cost(key, 1),
                      (float) acoustic.cost(key, 1),
                      NbestList.NO_SCORES));
            });
    return lists.finish(List.of(), new int[0], true);
  }

  private static Optional<Path> sibling(Path words, Matcher name, List<String> stems) {
    return stems.stream()
        .map(stem -> name.group(1) + stem + Objects.requireNonNullElse(name.group(2), ""))
        .flatMap(file -> NbestFiles.plainOrGzipped(words.resolveSibling(file)).stream())
        .findFirst();
  }

  private static String withoutGz(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.gz$", "");
  }
}
