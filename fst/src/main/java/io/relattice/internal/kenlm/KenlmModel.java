package io.relattice.internal.kenlm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.relattice.error.RelatticeException;
import io.relattice.internal.automaton.NgramTrie;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.NgramModel;
import io.relattice.internal.lm.NgramTable;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.modelfile.MappedFile;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel.Scorer;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A back-off model in any layout of KenLM's {@code build_binary}, read where it lies.
 *
 * <p>The format has no checksum. A small file's structure is checked whole when it is opened, and a
 * large one's in samples, so that it opens at once. Every lookup checks what it reads.
 */
public final class KenlmModel implements NgramModel, AutoCloseable {
  private static final long CHECKED_WHOLE_BYTES = 32L << 20;
  private static final KenlmTables.Coverage LARGE_COVERAGE =
      new KenlmTables.Coverage(1 << 8, 1 << 16);
  private static final int LARGE_WORD_PERIOD = 64;

  private final KenlmHeader header;
  private final KenlmTables tables;
  private final KenlmWords words;
  private final int unknownWordId;
  private final double unknownCost;

  private KenlmModel(MappedFile file, Charset encoding, double unknownCost) {
    this.unknownCost = unknownCost;
    header = new KenlmHeader(file);
    tables = header.layout.isProbing() ? new ProbingTables(header) : new TrieTables(header);
    boolean small = file.size() <= CHECKED_WHOLE_BYTES;
    tables.check(small ? KenlmTables.Coverage.ALL : LARGE_COVERAGE);
    words = new KenlmWords(header, tables, encoding);
    words.check(small ? 1 : LARGE_WORD_PERIOD);
    // To a model without an unknown word, KenLM adds one at -100.
    FoundNgram unknown = new FoundNgram();
    tables.readUnigram(0, unknown);
    unknownWordId =
        NgramTable.isPlaceholder(cost(unknown.log10Prob)) ? UNKNOWN_WORD : words.wordId(0);
  }

  /** Whether these first bytes are those of such a file. */
  public static boolean matches(byte[] head) {
    return new String(head, ISO_8859_1).startsWith(KenlmHeader.MAGIC);
  }

  /** Maps a model; {@code unknownCost} is as in {@link BackoffModel#withUnknownCost}. */
  public static KenlmModel open(ByteInput input, double unknownCost) {
    return MappedFile.open(input, file -> new KenlmModel(file, input.encoding(), unknownCost));
  }

  @Override
  public int wordId(String word) {
    int index = words.indexOf(word);
    if (index == 0) {
      return word.equalsIgnoreCase("<unk>") ? unknownWordId : UNKNOWN_WORD;
    }
    return words.wordId(index) < ModelWords.FIRST_WORD ? UNKNOWN_WORD : words.wordId(index);
  }

  @Override
  public Scorer scorer() {
    return new KenlmScorer(this, tables, words);
  }

  @Override
  public Vocabulary words() {
    return words.vocabulary();
  }

  @Override
  public int order() {
    return header.order;
  }

  @Override
  public long ngramCount() {
    return header.ngramCount();
  }

  @Override
  public int unknownWordId() {
    return unknownWordId;
  }

  @Override
  public double unknownCost() {
    return unknownCost;
  }

  @Override
  public Map<String, Object> description() {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("layout", header.layout.description);
    facts.put("order", order());
    facts.put("words", words.count());
    facts.put("ngrams", ngramCount());
    if (unknownWordId == UNKNOWN_WORD) {
      facts.put(BackoffModel.UNKNOWN_COST_FACT, unknownCost);
    } else {
      facts.put("unknown_word", "<unk>");
    }
    return facts;
  }

  /** Copies a trie into memory. Fails for the probing layout. */
  @Override
  public BackoffModel toBackoffModel(Log log) {
    if (!(tables instanceof TrieTables trie)) {
      throw new RelatticeException(
          header.file.name()
              + ": KenLM's probing layout holds only hashes of its n-grams, so it can score words"
              + " but not list them; give a trie file, or the ARPA file that it was built from");
    }
    NgramTrie ngrams = new NgramTrie();
    NgramTable table = new NgramTable(words(), ngrams);
    table.reserve((int) Math.min(1 << 30, ngramCount()));
    Progress progress = new Progress(log, "reading n-grams", ngramCount());
    int[] wordIds = new int[order()];
    trie.forEach(
        (wordIndexes, first, entry) -> {
          progress.advance(1);
          for (int i = first; i < wordIds.length; i++) {
            wordIds[i] = words.wordId(wordIndexes[i]);
            if ((wordIds[i] == ModelWords.SENTENCE_START && i > first)
                || (wordIds[i] == ModelWords.SENTENCE_END && i < wordIds.length - 1)) {
              return; // No sentence has such an n-gram.
            }
          }
          table.put(
              ngrams.add(wordIds, first, wordIds.length),
              cost(entry.log10Prob),
              cost(entry.log10Backoff));
        });
    return table.compile(order(), unknownWordId).withUnknownCost(unknownCost);
  }

  /** Unmaps the file. */
  @Override
  public void close() {
    header.file.close();
  }

  private static float cost(float log10Prob) {
    return (float) (log10Prob * NgramTable.COST_PER_LOG10);
  }
}
