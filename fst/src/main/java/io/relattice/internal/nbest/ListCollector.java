package io.relattice.internal.nbest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ArcWords;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.io.WordCache;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.utterance.ScoreColumn;
import io.relattice.internal.words.Labels;
import io.relattice.internal.words.Spaces;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Groups hypotheses by utterance. They may come in any order, so a whole file is held: only then is
 * it known, too, whether its tokens are words or labels.
 */
final class ListCollector {

  /** {@code repeat} tells utterances with one id apart. */
  private record Key(String id, int repeat) {}

  private final String name;
  private final ReadOptions options;
  private final List<String> tokens = new ArrayList<>();
  private final WordCache tokenIds = new WordCache(this::addToken);
  private final Map<Key, List<NbestList.Row>> rowsById = new LinkedHashMap<>();
  private final Map<String, Double> acousticScales = new HashMap<>();
  private final Map<String, Integer> repeats = new HashMap<>();
  private final LongArrayList firstLines = new LongArrayList();
  private boolean idsAreStated = true;

  ListCollector(String name, ReadOptions options) {
    this.name = name;
    this.options = options;
  }

  /** The tokens between spaces, as numbers that only {@link #add} understands. */
  int[] tokensOf(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    if (bytes.length > text.length()) {
      bytes = String.join(" ", Spaces.split(text, options.words())).getBytes(UTF_8);
    }
    IntArrayList found = new IntArrayList();
    for (int from = 0, at = 0; at <= bytes.length; at++) {
      if (at == bytes.length || (bytes[at] & 0xff) <= ' ') {
        if (at > from) {
          found.add(tokenIds.idOf(bytes, from, at));
        }
        from = at + 1;
      }
    }
    return found.toIntArray();
  }

  /** Adds a row whose words are {@linkplain #tokensOf tokens}. */
  void add(String id, NbestList.Row row) {
    add(id, row, 0);
  }

  void add(String id, NbestList.Row row, long line) {
    rowsById
        .computeIfAbsent(new Key(id, repeats.getOrDefault(id, 0)), unused -> new ArrayList<>())
        .add(row);
    if (firstLines.size() < rowsById.size()) {
      firstLines.add(line);
    }
  }

  /** An id for a row that states none. */
  String nextPosition() {
    idsAreStated = false;
    return Integer.toString(rowsById.size() + 1);
  }

  /** Begins another utterance with this id if its list started with this rank already. */
  void separateIfRepeated(String id, int rank) {
    List<NbestList.Row> rows = rowsById.get(new Key(id, repeats.getOrDefault(id, 0)));
    if (rows != null && rows.get(0).rank() == rank) {
      repeats.merge(id, 1, Integer::sum);
    }
  }

  void setAcousticScale(String id, double scale) {
    acousticScales.putIfAbsent(id, scale);
  }

  /**
   * The utterances, in the order in which they first came.
   *
   * @param kept which of the rows' scores are {@code columns}
   */
  RecordingReader finish(List<ScoreColumn> columns, int[] kept, boolean mayHoldLabels) {
    int[] wordIds = wordIdsOfTokens(mayHoldLabels && holdsLabels());
    Iterator<Map.Entry<Key, List<NbestList.Row>>> remaining = rowsById.entrySet().iterator();
    int count = rowsById.size();
    return new RecordingReader() {
      @Override
      public @Nullable Recording next() {
        if (!remaining.hasNext()) {
          return null;
        }
        Map.Entry<Key, List<NbestList.Row>> entry = remaining.next();
        String id = entry.getKey().id;
        NbestList list =
            new NbestList(
                options.words(),
                columns,
                entry.getValue().stream()
                    .sorted(Comparator.comparingInt(NbestList.Row::rank))
                    .map(row -> resolve(row, wordIds, kept))
                    .toList());
        long line = firstLines.getLong(count - rowsById.size());
        remaining.remove();
        Double scale = acousticScales.get(id);
        return Recording.of(
            idsAreStated ? Recording.Name.stated(id) : Recording.Name.implied(id),
            options.words(),
            List.of(new SourceSegment(list, SourceSegment.Place.at(line))),
            scale == null ? OptionalDouble.empty() : OptionalDouble.of(scale));
      }

      @Override
      public TranscriptFormat format() {
        return TranscriptFormat.TABLE;
      }

      @Override
      public double shareRead() {
        return 1 - (double) rowsById.size() / count;
      }

      @Override
      public void close() {}
    };
  }

  private int addToken(String token) {
    tokens.add(token);
    return tokens.size() - 1;
  }

  /** Whether all tokens are numbers, and not words of the symbol table, as digits may be. */
  private boolean holdsLabels() {
    Vocabulary words = options.words();
    return tokens.stream().allMatch(token -> Labels.parse(token) >= 0)
        && !(words.hasSymbolTable()
            && tokens.stream().allMatch(token -> words.idOf(token) != Vocabulary.ABSENT));
  }

  private int[] wordIdsOfTokens(boolean labels) {
    ArcWords words = new ArcWords(options);
    int[] wordIds = new int[tokens.size()];
    for (int i = 0; i < wordIds.length; i++) {
      String token = tokens.get(i);
      // Label 0 is never written in a list, so without a table "0" is a digit that was spoken.
      boolean label = labels && (options.words().hasSymbolTable() || !token.equals("0"));
      wordIds[i] = label ? words.ofLabel(Labels.parse(token)) : words.ofWord(token);
      if (wordIds[i] == Vocabulary.ABSENT) {
        throw new RelatticeException(name + ": " + ArcWords.unknownLabel(Labels.parse(token)));
      }
    }
    return wordIds;
  }

  private static NbestList.Row resolve(NbestList.Row row, int[] wordIdsOfTokens, int[] kept) {
    int[] wordIds = row.wordIds();
    int length = 0;
    for (int i = 0; i < wordIds.length; i++) {
      wordIds[length] = wordIdsOfTokens[wordIds[i]];
      length += wordIds[length] == Vocabulary.EPSILON ? 0 : 1;
    }
    double[] scores =
        kept.length == row.scores().length
            ? row.scores()
            : Arrays.stream(kept).mapToDouble(column -> row.scores()[column]).toArray();
    return new NbestList.Row(
        row.rank(), Arrays.copyOf(wordIds, length), row.graphCost(), row.acousticCost(), scores);
  }
}
