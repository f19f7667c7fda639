package io.relattice.internal.jobs;

import io.relattice.internal.archive.LatticeOutput;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.rescore.Rescoring;
import io.relattice.internal.search.MapArcs;
import io.relattice.internal.settings.Run;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.io.Options;
import io.relattice.io.Summary;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Reads lattices into a program, or writes a program's lattices. */
public final class CopyJob {
  private CopyJob() {}

  public static Summary read(Options options, BiConsumer<String, Lattice> receiver) {
    try (Run run = new Run(options, List.of(LatticeOptions.READING.and(LatticeOptions.IN)));
        RecordingInput input = LatticeOptions.open(run, LatticeOptions.IN, true)) {
      return run.summary(
          LatticeOptions.over(run, PassOptions.firstPass(run), "reading lattices", input)
              .overWhole(
                  input,
                  Rescoring::utterance,
                  utterance -> receiver.accept(utterance.id(), utterance.lattice())));
    }
  }

  /** The lattices may each have a vocabulary of their own. */
  public static Summary write(
      Iterable<? extends Map.Entry<String, Lattice>> lattices, Options options) {
    try (Run run =
            new Run(
                options, List.of(LatticeOutputOptions.SECTION.and(PassOptions.ACOUSTIC_SCALE)));
        RecordingInput none = LatticeOptions.open(run, LatticeOptions.IN, false);
        LatticeOutput output = new LatticeOutputOptions(run).open(none)) {
      double scale = run.find(PassOptions.ACOUSTIC_SCALE).orElse(CostScales.DEFAULT_ACOUSTIC_SCALE);
      long count = 0;
      for (Map.Entry<String, Lattice> entry : lattices) {
        run.log().progress("writing lattices", Double.NaN);
        output.write(
            output.encode(
                new Utterance(entry.getKey(), inWordsOf(run.words(), entry.getValue())), scale));
        count++;
      }
      output.commit();
      return run.summary(Decimals.counted(count, "lattice"));
    }
  }

  private static Lattice inWordsOf(Vocabulary words, Lattice lattice) {
    Vocabulary own = lattice.vocabulary();
    if (own.equals(words)) {
      return lattice;
    }
    LatticeBuilder builder = new LatticeBuilder(words);
    for (int state = 0; state < lattice.stateCount(); state++) {
      builder.setTime(state, lattice.time(state));
    }
    // Without a symbol table, words that are ids stay ids.
    boolean ids = !own.hasSymbolTable();
    return MapArcs.into(
            builder,
            lattice,
            arc -> {
              int label = ids ? own.labelOf(arc.wordId) : Vocabulary.ABSENT;
              int byLabel = words.idOfLabel(label);
              arc.wordId = byLabel != Vocabulary.ABSENT ? byLabel : words.add(own.word(arc.wordId));
            })
        .build();
  }
}
