package io.relattice.internal.filter;

import io.relattice.internal.confusion.Consensus;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.openfst.Grammar;
import io.relattice.internal.rescore.RunSummary;
import io.relattice.internal.search.Intersection;
import io.relattice.internal.search.SearchLimits;
import io.relattice.internal.transform.Determinize;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.Collection;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** One step of a filter. Thread-safe. */
public interface Operation {
  void apply(Filtering utterance);

  /** Warns of what only the whole run shows. */
  default void report(Log log) {}

  /** A step that makes one lattice from another. */
  static Operation of(BiFunction<Lattice, CostScales, Lattice> transform) {
    return utterance ->
        utterance.setLattice(transform.apply(utterance.lattice(), utterance.scales()));
  }

  static Operation determinize(int maxWork) {
    return utterance -> {
      Determinize.Result result = Determinize.of(utterance.lattice(), utterance.scales(), maxWork);
      utterance.setLattice(result.lattice());
      if (result.wasPruned()) {
        utterance.warn("pruned to be determinized within --max-work " + maxWork);
      }
    };
  }

  /** With {@code strict}, a lattice that has no accepted path ends the run. */
  static Operation accept(String name, Grammar grammar, int maxWork, boolean strict) {
    return utterance -> {
      Intersection accepted =
          grammar.intersect(
              utterance.lattice(),
              utterance.scales(),
              new SearchLimits(Double.POSITIVE_INFINITY, maxWork));
      if (accepted.wasPrunedToFit()) {
        utterance.warn("pruned to be matched with " + name + " within --max-work " + maxWork);
      }
      if (accepted.bestPath().isEmpty() && !utterance.lattice().isEmpty()) {
        if (strict) {
          throw RunSummary.fatalIfStrict(utterance.id(), name + " accepts no path of the lattice");
        }
        utterance.warn("with no path that " + name + " accepts, left empty");
      }
      utterance.setLattice(accepted.toLattice());
    };
  }

  /** Keeps the utterances whose {@linkplain Consensus#confidence confidence} passes. */
  static Operation selectByConfidence(DoublePredicate wanted) {
    return utterance -> {
      if (Consensus.isBanded(utterance.lattice(), utterance.scales())) {
        utterance.warn(Consensus.BANDED);
      }
      utterance.keepIf(wanted.test(Consensus.confidence(utterance.lattice(), utterance.scales())));
    };
  }

  /** Keeps the lattices that have one of the words on some path, or those that have none. */
  static Operation selectByWords(Set<String> listed, boolean wanted, Vocabulary words) {
    WordMapping isListed = new WordMapping(words, word -> listed.contains(word) ? 1 : 0);
    return utterance -> {
      Lattice lattice = utterance.lattice();
      utterance.keepIf(
          IntStream.range(0, lattice.arcCount())
                  .anyMatch(arc -> isListed.applyAsInt(lattice.wordId(arc)) == 1)
              == wanted);
    };
  }

  /** This step, with a warning at the end for each of the words that no lattice can have had. */
  default Operation expecting(Collection<String> named, String option, Vocabulary words) {
    Operation step = this;
    return new Operation() {
      @Override
      public void apply(Filtering utterance) {
        step.apply(utterance);
      }

      @Override
      public void report(Log log) {
        Tally unknown = new Tally();
        named.stream().filter(word -> words.idOf(word) == Vocabulary.ABSENT).forEach(unknown::add);
        unknown.warn(
            log,
            "word",
            "of "
                + option
                + (words.hasSymbolTable()
                    ? " not in --words"
                    : " in no lattice (lattices with word ids need --words)"));
      }
    };
  }
}
