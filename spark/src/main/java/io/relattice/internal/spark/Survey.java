package io.relattice.internal.spark;

import io.relattice.internal.archive.LatticeInput;
import io.relattice.internal.archive.Utterance;
import io.relattice.internal.io.Log;
import io.relattice.lattice.Vocabulary;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a first reading finds in some lattice files. From it the driver numbers the words, finds the
 * references and picks the held-out lattices, all as one machine would.
 *
 * @param empty the indexes of the lattices that have no path
 * @param newWords the words beyond the symbol table, in the order of their arrival
 */
record Survey(List<String> ids, BitSet empty, List<String> newWords) implements Serializable {
  static Survey of(List<String> files, Worker worker) {
    Vocabulary words = worker.reader().freshWords();
    int known = words.size();
    List<String> ids = new ArrayList<>();
    BitSet empty = new BitSet();
    // The second reading gives the warnings.
    try (LatticeInput input = worker.open(files, worker.reader().readOptions(words, Log.SILENT))) {
      for (Utterance next = input.next(); next != null; next = input.next()) {
        empty.set(ids.size(), next.lattice().isEmpty());
        ids.add(next.id());
      }
    }
    return new Survey(
        ids, empty, IntStream.range(known, words.size()).mapToObj(words::word).toList());
  }
}
