package io.relattice.internal.lm;

import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.capability.ExportOptions;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.modelfile.ModelFileWriter;
import io.relattice.internal.openfst.FailureFst;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel.Scorer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A back-off n-gram model. A word backs off only from a history that has no n-gram for it.
 *
 * <p>In a model file it is a {@link FailureAutomaton} and the section {@code ngram}: int32 order,
 * int32 id of the unknown word or -1, and a byte that is 1 if it was read from an FST.
 */
public final class BackoffModel implements NgramModel, Exportable {
  /** The kind of its {@link ModelFile}. */
  public static final String KIND = "ngram";

  public static final List<String> FORMATS = List.of(BINARY, "arpa", "openfst", "carpa");

  /** What a word costs in a model that has neither it nor an unknown word: about one in 5e8. */
  public static final double DEFAULT_UNKNOWN_COST = 20;

  /** The key of that cost in the {@link #description} of a model that charges it. */
  public static final String UNKNOWN_COST_FACT = "unknown_cost";

  private final FailureAutomaton automaton;
  private final int order;
  private final int unknownWordId;
  private final boolean fromFst;
  private final double unknownCost;

  /** A model whose states are n-gram histories; a negative {@code unknownWordId} means none. */
  public BackoffModel(FailureAutomaton automaton, int order, int unknownWordId) {
    this(automaton, order, unknownWordId, false);
  }

  BackoffModel(FailureAutomaton automaton, int order, int unknownWordId, boolean fromFst) {
    this(
        automaton,
        order,
        NgramTable.isPlaceholder(unigramCost(automaton, unknownWordId))
            ? UNKNOWN_WORD
            : unknownWordId,
        fromFst,
        DEFAULT_UNKNOWN_COST);
  }

  private BackoffModel(
      FailureAutomaton automaton,
      int order,
      int unknownWordId,
      boolean fromFst,
      double unknownCost) {
    this.automaton = automaton;
    this.order = order;
    this.unknownWordId = unknownWordId;
    this.fromFst = fromFst;
    this.unknownCost = unknownCost;
  }

  /** Maps the model whose sections' names start with {@code prefix}. */
  public static BackoffModel read(ModelFile file, String prefix) {
    FailureAutomaton automaton = FailureAutomaton.read(file, prefix);
    ByteInput input = file.read(prefix + KIND);
    int order = input.readInt();
    int unknownWordId = input.readInt();
    if (order < 1 || unknownWordId < UNKNOWN_WORD || unknownWordId >= automaton.words().size()) {
      throw file.corrupt("its order or its unknown word is impossible");
    }
    return new BackoffModel(automaton, order, unknownWordId, input.readByte() == 1);
  }

  /** Adds the model's sections, with names that start with {@code prefix}. */
  public void write(ModelFileWriter file, String prefix) {
    file.section(
        prefix + KIND,
        output -> output.writeInt(order).writeInt(unknownWordId).writeByte(fromFst ? 1 : 0));
    automaton.write(file, prefix);
  }

  /** The same model with another cost for the words it lacks, if it has no unknown word. */
  public BackoffModel withUnknownCost(double cost) {
    return new BackoffModel(automaton, order, unknownWordId, fromFst, cost);
  }

  /** The state that has the unigrams. */
  public long emptyHistory() {
    return automaton.lastFailure(automaton.start());
  }

  /** An FST may be any grammar, so its states need not be n-gram histories. */
  boolean isFromFst() {
    return fromFst;
  }

  public FailureAutomaton automaton() {
    return automaton;
  }

  @Override
  public Vocabulary words() {
    return automaton.words();
  }

  @Override
  public int order() {
    return order;
  }

  @Override
  public long ngramCount() {
    return automaton.arcCount();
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
  public BackoffModel toBackoffModel(Log log) {
    return this;
  }

  @Override
  public int wordId(String word) {
    int wordId = ModelWords.wordId(words(), word);
    boolean lacked =
        word.equalsIgnoreCase("<unk>")
            && (wordId == UNKNOWN_WORD || NgramTable.isNever(unigramCost(automaton, wordId)));
    return lacked ? unknownWordId : wordId;
  }

  @Override
  public Scorer scorer() {
    return automaton.scorer(unknownWordId, unknownCost, Double.POSITIVE_INFINITY);
  }

  @Override
  public Map<String, Object> description() {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("order", order);
    facts.put("words", words().size() - ModelWords.FIRST_WORD);
    facts.put("ngrams", automaton.arcCount());
    facts.put("states", automaton.stateCount());
    if (unknownWordId == UNKNOWN_WORD) {
      facts.put(UNKNOWN_COST_FACT, unknownCost);
    } else {
      facts.put("unknown_word", words().word(unknownWordId));
    }
    return facts;
  }

  @Override
  public List<String> exportFormats() {
    return FORMATS;
  }

  @Override
  public void export(String format, ByteOutput output) {
    export(format, ExportOptions.defaults(), output);
  }

  @Override
  public void export(String format, ExportOptions options, ByteOutput output) {
    switch (format) {
      case "arpa" -> ArpaWriter.write(this, options, output);
      case "carpa" -> CarpaWriter.write(this, options, output);
      case "openfst" ->
          FailureFst.write(automaton, Double.POSITIVE_INFINITY, unknownWordId, options, output);
      default -> ModelFileWriter.write(output, KIND, file -> write(file, ""));
    }
  }

  private static float unigramCost(FailureAutomaton automaton, int wordId) {
    long arc =
        wordId < ModelWords.FIRST_WORD
            ? FailureAutomaton.NONE
            : automaton.findArc(automaton.lastFailure(automaton.start()), wordId);
    return arc == FailureAutomaton.NONE ? Float.POSITIVE_INFINITY : automaton.cost(arc);
  }
}
