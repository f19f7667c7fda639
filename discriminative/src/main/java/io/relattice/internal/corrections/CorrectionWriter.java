package io.relattice.internal.corrections;

import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.rules.PathFeature;
import io.relattice.internal.rules.Rewrites;
import io.relattice.internal.rules.Rule;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import java.util.List;
import java.util.stream.Collectors;

/** Writes what {@link CorrectionText} reads: settings, then rules and n-grams, strongest first. */
final class CorrectionWriter {
  private final ByteOutput output;

  private CorrectionWriter(ByteOutput output) {
    this.output = output;
  }

  static void write(CorrectionModel model, ByteOutput output) {
    CorrectionWriter writer = new CorrectionWriter(output);
    NgramWeights weights = model.weights();
    output.println(
        "# Each n-gram adds its weight / alpha0 to a path's cost; a negative weight favours it.");
    writer.setting(CorrectionSyntax.ALPHA0, weights.alpha0());
    model
        .acousticScale()
        .ifPresent(scale -> output.println(CorrectionSyntax.ACOUSTIC_SCALE + " " + scale));
    if (weights.weight(NgramFeatures.EMPTY) != 0) {
      writer.setting(CorrectionSyntax.TOKEN_WEIGHT, weights.weight(NgramFeatures.EMPTY));
    }
    writer.provenance(model.baseModels(), model.normalization());
    model.writtenForms().forEach(form -> output.println(CorrectionSyntax.WRITTEN + " " + form));
    model.rewrites().ifPresent(writer::rewrites);
    for (int ngram : CorrectionModel.byStrength(weights)) {
      output
          .print((float) weights.weight(ngram))
          .print('\t')
          .println(spell(model.words(), weights.features().tokens(ngram), false));
    }
  }

  private void setting(String name, double value) {
    output.println(name + " " + Decimals.format((float) value));
  }

  private void provenance(List<BaseModel> baseModels, Normalization normalization) {
    for (BaseModel base : baseModels) {
      output.print(CorrectionSyntax.ON_TOP_OF).print(' ').print((float) base.weight()).print(' ');
      output
          .print((float) base.probeCost())
          .print(' ')
          .println(base.fileName().replaceAll("\\R", " "));
    }
    boolean[] steps = {
      normalization.fold(), normalization.stripPunctuation(), normalization.characters()
    };
    for (int step = 0; step < steps.length; step++) {
      if (steps[step]) {
        output.println(
            CorrectionSyntax.NORMALIZE + " " + CorrectionSyntax.NORMALIZATIONS.get(step));
      }
    }
    normalization.ignored().forEach(word -> output.println(CorrectionSyntax.IGNORE + " " + word));
    normalization
        .spellings()
        .forEach(
            (word, others) ->
                output.println(
                    CorrectionSyntax.RESPELL + " " + word + " " + String.join(" ", others)));
  }

  private void rewrites(Rewrites rewrites) {
    setting(CorrectionSyntax.COST_PER_NAT, rewrites.scale().costPerNat());
    if (!rewrites.scale().bestCosts().isEmpty()) {
      output.print(CorrectionSyntax.BEST_COSTS);
      rewrites.scale().bestCosts().forEach(cost -> output.print(' ').print(cost.floatValue()));
      output.print('\n');
    }
    setting(CorrectionSyntax.REWRITE_BEAM, rewrites.beam());
    for (PathFeature feature : PathFeature.values()) {
      if (rewrites.weights()[feature.index()] != 0) {
        setting(feature.settingName(), rewrites.weights()[feature.index()]);
      }
    }
    output.println(
        "# Rules, with how often the target was right of the times the source was heard.");
    Vocabulary words = rewrites.rules().words();
    List<Rule> rules = rewrites.rules().rules();
    for (int index : rewrites.byStrength()) {
      Rule rule = rules.get(index);
      output.print((float) rewrites.ruleWeight(index)).print('\t');
      output.print(spell(words, rule.source(), true) + " " + CorrectionSyntax.ARROW);
      output.print(rule.target().length == 0 ? "" : " " + spell(words, rule.target(), true));
      if (rule.isCounted()) {
        output.print("\t# ").print(rule.count()).print(" of ").print(rule.sourceCount());
      }
      output.print('\n');
    }
    output.println("# N-grams.");
  }

  private static String spell(Vocabulary words, int[] tokens, boolean inRule) {
    return words.words(tokens).stream()
        .map(word -> CorrectionSyntax.escape(word, inRule))
        .collect(Collectors.joining(" "));
  }
}
