package io.relattice.lattice;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.SymbolTables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Words and their dense ids. Thread-safe; it only grows, so an id never changes its meaning.
 *
 * <p>A <em>word id</em> is an index into this vocabulary. A <em>label</em> is the number that a
 * file uses for a word, as listed in {@code words.txt}. Labels may have gaps, so the two can
 * differ.
 */
public final class Vocabulary {
  /** The id, and the label, of the empty word. */
  public static final int EPSILON = 0;

  /** Returned for a word, id or label that is not there. */
  public static final int ABSENT = -1;

  /** Labels below this are found in an array, the others in a map. */
  private static final int DENSE_LABELS = 1 << 22;

  private final Map<String, Integer> idsByWord;
  private final Map<Integer, Integer> idsBySparseLabel = new ConcurrentHashMap<>();
  private final boolean hasSymbolTable;
  private final @Nullable Vocabulary table;
  // Writers fill a slot and then write the field, which publishes the slot to lock-free readers.
  private volatile String[] words;
  private volatile int[] labels;
  private volatile int[] idsByDenseLabel = new int[0];
  private volatile int size;

  /** An empty vocabulary. Without a symbol table, a label stands for the word its digits spell. */
  public Vocabulary() {
    this(false, 16, null);
  }

  private Vocabulary(boolean hasSymbolTable, int capacity, @Nullable Vocabulary table) {
    this.table = table;
    idsByWord = new ConcurrentHashMap<>(capacity);
    words = new String[capacity];
    labels = new int[capacity];
    this.hasSymbolTable = hasSymbolTable;
    append("<eps>");
    labels[EPSILON] = EPSILON;
  }

  /** An empty vocabulary that takes so many words without growing. */
  public static Vocabulary withRoomFor(int count) {
    return new Vocabulary(false, Math.max(1, count) + 1, null);
  }

  /** Reads a Kaldi or OpenFst symbol table: a word and its label on each line. */
  public static Vocabulary read(Path wordsFile) {
    try (ByteInput input = ByteInput.open(wordsFile)) {
      return of(SymbolTables.read(input));
    }
  }

  /** A vocabulary with the given symbol table. Label 0 is epsilon, whatever its name. */
  public static Vocabulary of(Map<Integer, String> wordsByLabel) {
    Vocabulary vocabulary = new Vocabulary(true, wordsByLabel.size() + 1, null);
    // Hashed labels come nearly in order, so this is much quicker than a sorted map.
    List<Map.Entry<Integer, String>> entries = new ArrayList<>(wordsByLabel.entrySet());
    entries.sort((first, second) -> Integer.compare(first.getKey(), second.getKey()));
    for (Map.Entry<Integer, String> entry : entries) {
      int label = entry.getKey();
      if (label < 0) {
        throw new IllegalArgumentException("negative label " + label);
      } else if (label == EPSILON) {
        vocabulary.idsByWord.put(entry.getValue(), EPSILON);
      } else {
        vocabulary.addLabelled(entry.getValue(), label);
      }
    }
    return vocabulary;
  }

  /**
   * A vocabulary with the same symbol table and ids of its own, made in constant time. It takes in
   * the table's words as they are asked for, and leaves this one as it is: its new words go when it
   * does.
   */
  public Vocabulary scratch() {
    return hasSymbolTable ? new Vocabulary(true, 64, this) : new Vocabulary();
  }

  /** The word's id, after adding the word if it is new. */
  public int add(String word) {
    int known = idOf(word);
    return known != ABSENT ? known : append(word);
  }

  /** The word's id, or {@link #ABSENT}. */
  public int idOf(String word) {
    Integer known = idsByWord.get(word);
    return known != null ? known : table == null ? ABSENT : take(table, table.idOf(word));
  }

  /** The word with this id. */
  public String word(int wordId) {
    Objects.checkIndex(wordId, size);
    return words[wordId];
  }

  /** The words with these ids. */
  public List<String> words(int[] wordIds) {
    return Arrays.stream(wordIds).mapToObj(this::word).toList();
  }

  /** The number of ids so far, epsilon included. */
  public int size() {
    return size;
  }

  /** Whether labels are defined by a symbol table. */
  public boolean hasSymbolTable() {
    return hasSymbolTable;
  }

  /** The id of the word that a file's label stands for, or {@link #ABSENT}. */
  public int idOfLabel(int label) {
    if (label <= EPSILON) {
      return label == EPSILON ? EPSILON : ABSENT;
    }
    int[] dense = idsByDenseLabel;
    if (label < dense.length && dense[label] != EPSILON) {
      return dense[label];
    }
    Integer sparse = idsBySparseLabel.get(label);
    if (sparse != null) {
      return sparse;
    } else if (table != null) {
      return take(table, table.idOfLabel(label));
    }
    return hasSymbolTable ? ABSENT : addLabelled(Integer.toString(label), label);
  }

  /** The label that the word came with, or {@link #ABSENT} if it was added as text. */
  public int labelOf(int wordId) {
    Objects.checkIndex(wordId, size);
    return labels[wordId];
  }

  private int take(Vocabulary from, int idThere) {
    if (idThere <= EPSILON) {
      return idThere;
    }
    int label = from.labelOf(idThere);
    return label == ABSENT ? append(from.word(idThere)) : addLabelled(from.word(idThere), label);
  }

  private synchronized int append(String word) {
    Integer known = idsByWord.get(word);
    if (known != null) {
      return known;
    }
    int wordId = size;
    if (wordId == words.length) {
      words = Arrays.copyOf(words, 2 * wordId);
      labels = Arrays.copyOf(labels, 2 * wordId);
    }
    words[wordId] = word;
    labels[wordId] = ABSENT;
    size = wordId + 1;
    idsByWord.put(word, wordId);
    return wordId;
  }

  private synchronized int addLabelled(String word, int label) {
    int wordId = append(word);
    if (labels[wordId] == ABSENT) {
      labels[wordId] = label;
    }
    if (label >= DENSE_LABELS || table != null || wordId == EPSILON) {
      idsBySparseLabel.put(label, wordId);
    } else {
      int[] dense = idsByDenseLabel;
      if (label >= dense.length) {
        dense = Arrays.copyOf(dense, 2 * label);
      }
      dense[label] = wordId;
      idsByDenseLabel = dense;
    }
    return wordId;
  }
}
