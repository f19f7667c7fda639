package io.relattice.internal.options;

import io.relattice.internal.binding.ForeignReader;
import io.relattice.internal.filter.Operation;
import io.relattice.internal.filter.OperationChain;
import io.relattice.internal.filter.SelectByIds;
import io.relattice.internal.openfst.Grammar;
import io.relattice.internal.search.Prune;
import io.relattice.internal.search.Reweight;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.transform.MapWords;
import io.relattice.internal.transform.Minimize;
import io.relattice.internal.transform.PruneByPosterior;
import io.relattice.internal.transform.PruneToDensity;
import io.relattice.internal.transform.Push;
import io.relattice.internal.transform.RemoveAlignments;
import io.relattice.internal.transform.RemoveEpsilons;
import io.relattice.io.Input;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Pattern;

/** The table of a filter's operations: for each, its setting and how it is made from a value. */
public final class FilterOperations {
  private record Context(Run run, int maxWork) {
    Vocabulary words() {
      return run.words();
    }
  }

  private record Step<T>(Setting<T> setting, BiFunction<T, Context, Operation> maker) {
    @SuppressWarnings("unchecked") // The value is this setting's.
    Operation make(Object value, Context context) {
      return maker.apply((T) value, context);
    }
  }

  private static final List<Step<?>> STEPS =
      List.of(
          new Step<>(
              Setting.notNegative("beam", "B", "Keep what lies on a path within B of the best.")
                  .inShortHelp(),
              (beam, context) ->
                  Operation.of((lattice, scales) -> Prune.toBeam(lattice, scales, beam))),
          new Step<>(
              Setting.probability(
                  "posterior",
                  "P",
                  "Keep the arcs with a posterior of at least P, and the best path."),
              (least, context) ->
                  Operation.of((lattice, scales) -> PruneByPosterior.of(lattice, scales, least))),
          new Step<>(
              Setting.positive(
                  "density", "D", "Keep at most D arcs for each word of the best path."),
              (most, context) ->
                  Operation.of((lattice, scales) -> PruneToDensity.of(lattice, scales, most))),
          new Step<>(
              Setting.flag(
                  "remove-epsilons", "Fold arcs without a word into the arcs that follow."),
              (wanted, context) -> Operation.of(RemoveEpsilons::of)),
          new Step<>(
              Setting.flag(
                      "determinize", "Keep the best path of each word sequence, without epsilons.")
                  .inShortHelp(),
              (wanted, context) -> Operation.determinize(context.maxWork)),
          new Step<>(
              Setting.flag(
                      "minimize", "Push costs, and merge the states that have the same future.")
                  .inShortHelp(),
              (wanted, context) -> Operation.of(Minimize::of)),
          new Step<>(
              Setting.flag("push", "Move costs towards the start."),
              (wanted, context) -> Operation.of(Push::toStart)),
          new Step<>(
              Setting.flag("normalize", "Make the probabilities at each state sum to one."),
              (wanted, context) -> Operation.of(Push::normalized)),
          new Step<>(
              Setting.number("scale-graph", "X", "Multiply the graph costs by X."),
              (scale, context) -> reweight(scale, 1, 0)),
          new Step<>(
              Setting.number("scale-acoustic", "X", "Multiply the acoustic costs by X."),
              (scale, context) -> reweight(1, scale, 0)),
          new Step<>(
              Setting.number("word-penalty", "X", "Add X to the graph cost of each word."),
              (penalty, context) -> reweight(1, 1, penalty)),
          new Step<>(
              Setting.input(
                  "map-words",
                  "FILE",
                  "Replace words; each line has a word and then none, one or more for it."),
              (file, context) ->
                  mapping(context.run.read(file, MapWords::readTable), file.name(), context)),
          new Step<>(
              Setting.text("remove-words", "WORD,...", "Turn these words into epsilons.")
                  .inShortHelp(),
              FilterOperations::removeWords),
          new Step<>(
              Setting.flag("remove-alignments", "Drop alignments and times."),
              (wanted, context) -> Operation.of((lattice, scales) -> RemoveAlignments.of(lattice))),
          new Step<>(
              Setting.input(
                  "grammar",
                  "FST",
                  "Keep the paths that this OpenFst file, binary or text, accepts."),
              FilterOperations::grammar),
          new Step<>(
              Setting.text("id", "ID,...", "Keep these utterances.").inShortHelp(),
              (ids, context) -> new SelectByIds("--id", listOf(ids), true)),
          new Step<>(
              Setting.input(
                  "ids", "FILE", "Keep the utterances whose ids start this file's lines."),
              (file, context) -> context.run.read(file, input -> SelectByIds.read(input, true))),
          new Step<>(
              Setting.input("exclude-ids", "FILE", "Keep all other utterances."),
              (file, context) -> context.run.read(file, input -> SelectByIds.read(input, false))),
          new Step<>(
              Setting.text(
                  "containing",
                  "WORD,...",
                  "Keep the lattices that have one of these words on some path."),
              (words, context) -> selectByWords(listOf(words), true, "--containing", context)),
          new Step<>(
              Setting.text(
                  "not-containing", "WORD,...", "Keep the lattices that have none of them."),
              (words, context) -> selectByWords(listOf(words), false, "--not-containing", context)),
          new Step<>(
              Setting.probability(
                      "min-confidence",
                      "P",
                      "Keep the lattices whose best words have a mean confidence of at least P.")
                  .inShortHelp(),
              (least, context) -> Operation.selectByConfidence(confidence -> confidence >= least)),
          new Step<>(
              Setting.probability("max-confidence", "P", "Keep those with at most P."),
              (most, context) -> Operation.selectByConfidence(confidence -> confidence <= most)));

  public static final Section SECTION =
      new Section("Operations", STEPS.stream().<Setting<?>>map(Step::setting).toList());

  private FilterOperations() {}

  /** The run's operations, in the order given. This reads the files that they name. */
  public static OperationChain build(Run run, int maxWork) {
    List<Operation> operations = new ArrayList<>();
    for (Run.Given<?> given : run.given()) {
      int index = SECTION.settings().indexOf(given.setting());
      if (index >= 0 && !given.value().equals(false)) {
        operations.add(STEPS.get(index).make(given.value(), new Context(run, maxWork)));
      }
    }
    return new OperationChain(operations);
  }

  private static Operation reweight(double graph, double acoustic, double wordPenalty) {
    return Operation.of((lattice, scales) -> Reweight.of(lattice, graph, acoustic, wordPenalty));
  }

  private static Operation removeWords(String words, Context context) {
    Map<String, List<String>> table = new LinkedHashMap<>();
    listOf(words).forEach(word -> table.put(word, List.of()));
    return mapping(table, "--remove-words", context);
  }

  private static Operation grammar(Input file, Context context) {
    Run run = context.run;
    Grammar grammar =
        new Grammar(
            file.name(),
            run.read(file, ForeignReader::readOnly),
            run.words(),
            LatticeOptions.fillers(run));
    if (grammar.hasWeights()) {
      run.log()
          .warn(
              file.name()
                  + " has weights, which --grammar does not apply; to add them, rescore with"
                  + " --model "
                  + file.name());
    }
    return Operation.accept(file.name(), grammar, context.maxWork, run.get(LatticeOptions.STRICT));
  }

  private static Operation selectByWords(
      List<String> listed, boolean wanted, String option, Context context) {
    return Operation.selectByWords(Set.copyOf(listed), wanted, context.words())
        .expecting(listed, option, context.words());
  }

  private static Operation mapping(
      Map<String, List<String>> table, String source, Context context) {
    MapWords map = new MapWords(table, context.words());
    return Operation.of((lattice, scales) -> map.apply(lattice))
        .expecting(table.keySet(), source, context.words());
  }

  /** A lone comma is a word. */
  private static List<String> listOf(String text) {
    return text.equals(",")
        ? List.of(text)
        : Pattern.compile(",")
            .splitAsStream(text)
            .map(String::strip)
            .filter(item -> !item.isEmpty())
            .toList();
  }
}
