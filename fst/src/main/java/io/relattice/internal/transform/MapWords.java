package io.relattice.internal.transform;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.search.MapArcs;
import io.relattice.internal.words.Labels;
import io.relattice.internal.words.WordExpansion;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Replaces words by other words, by several or by none, each once. Paths keep their costs. */
public final class MapWords {
  private final WordExpansion replacements;

  /** Replacements are added to {@code words}, in the map's order. */
  public MapWords(Map<String, List<String>> table, Vocabulary words) {
    Map<String, int[]> listed = new HashMap<>();
    table.forEach(
        (word, replacement) -> {
          // Without a symbol table, a number that replaces a number is a label.
          boolean labels = !words.hasSymbolTable() && Labels.parse(word) >= 0;
          listed.put(
              word,
              replacement.stream()
                  .mapToInt(
                      other ->
                          labels && Labels.parse(other) >= 0
                              ? words.idOfLabel(Labels.parse(other))
                              : words.add(other))
                  .filter(wordId -> wordId != Vocabulary.EPSILON)
                  .toArray());
        });
    replacements =
        new WordExpansion(words, word -> listed.getOrDefault(word, new int[] {words.idOf(word)}));
  }

  /** The replacements must be of the lattices' own vocabulary. */
  public MapWords(WordExpansion replacements) {
    this.replacements = replacements;
  }

  /** Reads a table: on each line a word, and then the words that replace it, if any. */
  public static Map<String, List<String>> readTable(ByteInput input) {
    Map<String, List<String>> table = new LinkedHashMap<>();
    LineReader line = new LineReader(input);
    while (line.nextNonBlank()) {
      List<String> earlier = table.put(line.field(0), line.fields(1));
      if (earlier != null && !earlier.equals(line.fields(1))) {
        throw line.error(
            Failures.quote(line.field(0))
                + " was mapped to something else before; keep one of its lines");
      }
    }
    return table;
  }

  /** The first of several words takes the arc's costs and alignment; its time is shared evenly. */
  public Lattice apply(Lattice lattice) {
    if (IntStream.range(0, lattice.arcCount()).allMatch(arc -> keeps(lattice.wordId(arc)))) {
      return lattice;
    }
    LatticeBuilder builder = MapArcs.builderWithTimesOf(lattice);
    return MapArcs.into(builder, lattice, arc -> replace(arc, lattice, builder)).build();
  }

  private boolean keeps(int wordId) {
    if (wordId == Vocabulary.EPSILON) {
      return true;
    }
    int[] wordIds = replacements.of(wordId);
    return wordIds.length == 1 && wordIds[0] == wordId;
  }

  private void replace(MapArcs.Arc arc, Lattice lattice, LatticeBuilder builder) {
    if (keeps(arc.wordId)) {
      return;
    }
    int[] wordIds = replacements.of(arc.wordId);
    int end = arc.target;
    float start = lattice.time(arc.source);
    arc.wordId = wordIds.length == 0 ? Vocabulary.EPSILON : wordIds[0];
    arc.target = wordIds.length <= 1 ? end : builder.addState();
    for (int i = 1, state = arc.target; i < wordIds.length; i++) {
      int next = i == wordIds.length - 1 ? end : builder.addState();
      builder
          .addArc(state, next, wordIds[i], 0, 0)
          .setTime(state, start + (lattice.time(end) - start) * i / wordIds.length);
      state = next;
    }
  }
}
