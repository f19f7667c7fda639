package io.relattice.internal.lm;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import io.relattice.internal.openfst.FailureFst;
import io.relattice.internal.openfst.FlatFst;
import io.relattice.internal.openfst.FstSymbols;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds what the arcs of a language model FST read: a word, a sentence mark, or nothing. */
final class FstLabels {
  private static final Set<String> BACKOFF_SYMBOLS =
      Set.of(FailureFst.FAILURE_SYMBOL, "<phi>", "<backoff>");

  private final FlatFst fst;
  private final LabelWords table;
  private final Vocabulary words;
  private final boolean relabelled;
  private final Int2IntOpenHashMap wordIdsByLabel = new Int2IntOpenHashMap();

  /** Words are added to {@code words} as they are met. */
  FstLabels(FlatFst fst, LabelWords table, Vocabulary words) {
    this.fst = fst;
    this.table = table;
    this.words = words;
    wordIdsByLabel.defaultReturnValue(Vocabulary.ABSENT);
    relabelled = isRelabelled(fst);
  }

  /** The id of the arc's word, or {@link Vocabulary#EPSILON} for a back-off arc. */
  int wordId(int arcIndex) {
    int output = fst.outputLabel(arcIndex);
    int input = relabelled ? output : fst.inputLabel(arcIndex);
    if (input != output
        && output != 0
        && !name(fst.inputSymbols(), input).equals(name(fst.outputSymbols(), output))) {
      throw new RelatticeException(
          table.fileName()
              + ": is a transducer, not a language model: it has an arc "
              + input
              + ":"
              + output
              + ". Give G.fst, not L.fst or HCLG.fst");
    }
    int wordId = wordIdsByLabel.get(input);
    if (wordId == Vocabulary.ABSENT) {
      wordId = lookUp(input, output);
      wordIdsByLabel.put(input, wordId);
    }
    if (output != 0 || wordId < ModelWords.FIRST_WORD) {
      return wordId;
    }
    throw table.mismatch(
        "backs off on the id "
            + input
            + ", which stands for "
            + Failures.quote(words.word(wordId))
            + ", not for #0");
  }

  /**
   * Whether the input labels are the output labels renumbered one to one, as in the {@code Gr.fst}
   * of a lookahead graph. The words are then the output labels, by which Kaldi reads every model.
   */
  private static boolean isRelabelled(FlatFst fst) {
    if (IntStream.range(0, fst.arcCount())
        .allMatch(
            arc -> fst.outputLabel(arc) == 0 || fst.outputLabel(arc) == fst.inputLabel(arc))) {
      return false;
    }
    Int2IntOpenHashMap outputs = new Int2IntOpenHashMap();
    Int2IntOpenHashMap inputs = new Int2IntOpenHashMap();
    int silentInputs = 0;
    for (int arc = 0; arc < fst.arcCount(); arc++) {
      int input = fst.inputLabel(arc);
      int output = fst.outputLabel(arc);
      if (!outputs.containsKey(input)) {
        outputs.put(input, output);
        silentInputs += input != 0 && output == 0 ? 1 : 0;
      }
      inputs.putIfAbsent(output, input);
      if (outputs.get(input) != output
          || (output != 0 && (input == 0 || inputs.get(output) != input))) {
        return false;
      }
    }
    // Only the back-off label may write nothing.
    return silentInputs <= 1;
  }

  private int lookUp(int input, int output) {
    boolean named =
        fst.inputSymbols().isPresent()
            || fst.outputSymbols().isPresent()
            || table.table().hasSymbolTable();
    if (input == 0 || (output == 0 && !named)) {
      return Vocabulary.EPSILON;
    }
    String word = name(relabelled ? fst.outputSymbols() : fst.inputSymbols(), input);
    return BACKOFF_SYMBOLS.contains(word) ? Vocabulary.EPSILON : ModelWords.add(words, word);
  }

  private String name(Optional<FstSymbols> side, int label) {
    Optional<FstSymbols> symbols = side.or(fst::inputSymbols).or(fst::outputSymbols);
    if (symbols.isEmpty()) {
      return table.word(label);
    }
    String word = symbols.get().word(label);
    if (word == null) {
      throw new RelatticeException(
          table.fileName() + ": has the label " + label + ", which its own symbol table lacks");
    }
    return word;
  }
}
