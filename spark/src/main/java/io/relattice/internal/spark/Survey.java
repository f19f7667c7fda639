package io.relattice.internal.spark;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.recording.Recording;
import io.relattice.lattice.Vocabulary;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a first reading finds in a batch's files. From it the driver numbers the words, finds the
 * references and picks the held-out lattices, all as one machine would.
 *
 * @param empty the indexes of the lattices that have no path
 * @param newWords the words that the symbol table and the partition's earlier files lack, in the
 *     order of their arrival
 */
record Survey(List<String> files, List<Recording.Name> names, BitSet empty, List<String> newWords)
    implements Serializable {
  static List<Survey> ofPartition(List<List<String>> batches, Worker worker) {
    Vocabulary words = worker.inputs().run().freshWords();
    return batches.stream().map(files -> of(files, worker, words)).toList();
  }

  private static Survey of(List<String> files, Worker worker, Vocabulary words) {
    int known = words.size();
    List<Recording.Name> names = new ArrayList<>();
    BitSet empty = new BitSet();
    // The second reading gives the warnings.
    try (RecordingInput input = worker.open(files, worker.inputs().run(), words, Log.SILENT)) {
      for (Recording next = input.next(); next != null; next = input.next()) {
        empty.set(names.size(), next.utterance().lattice().isEmpty());
        names.add(next.name());
      }
    }
    return new Survey(
        files, names, empty, IntStream.range(known, words.size()).mapToObj(words::word).toList());
  }
}
