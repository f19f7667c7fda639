package io.relattice.internal.options;

import io.relattice.error.UsageException;
import io.relattice.internal.folds.FoldModels;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.MixtureModel;
import io.relattice.internal.lm.NgramModel;
import io.relattice.internal.references.Reference;
import io.relattice.internal.references.References;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Scores training lattices with language models that have not seen their transcripts. */
public final class FoldOptions {
  private static final Setting<Input> LM_TEXT =
      Setting.input(
          "lm-text",
          "TEXT",
          "The text of the last n-gram --model, if that has seen the training transcripts. Each"
              + " fold of the training lattices is then scored by a model estimated without that"
              + " fold's transcripts.");
  private static final Setting<Integer> LM_FOLDS =
      Setting.count("lm-folds", "N", "Folds for --lm-text, 2 to 64 (default: 10).");
  public static final Section SECTION =
      Section.of("On top of a model that has seen the transcripts", LM_TEXT, LM_FOLDS);

  private FoldOptions() {}

  /** The pass for each training segment; empty if no folds were asked for. */
  public static Optional<Function<Reference, SecondPass>> passes(
      Run run, SecondPass pass, Supplier<References> references) {
    if (run.has(LM_FOLDS)
        && (!run.has(LM_TEXT)
            || run.get(LM_FOLDS) < 2
            || run.get(LM_FOLDS) > FoldModels.MOST_FOLDS)) {
      throw new UsageException(
          "--lm-folds needs --lm-text, and a number from 2 to " + FoldModels.MOST_FOLDS);
    } else if (!run.has(LM_TEXT)) {
      return Optional.empty();
    }
    List<WeightedModel> models = pass.settings().models();
    int index =
        IntStream.range(0, models.size())
            .filter(
                i ->
                    models.get(i).weight() > 0
                        && models.get(i).model() instanceof NgramModel model
                        && !(model instanceof MixtureModel))
            .max()
            .orElseThrow(
                () ->
                    new UsageException(
                        "--lm-text needs the n-gram model of that text as --model. If that is the"
                            + " first-pass model, give it as both --old-lm and --model"));
    WeightedModel original = models.get(index);
    try (ByteInput input = run.open(run.get(LM_TEXT))) {
      FoldModels foldModels =
          new FoldModels(
              input,
              (NgramModel) original.model(),
              references.get(),
              run.find(LM_FOLDS).orElse(FoldModels.DEFAULT_FOLDS),
              run.threads(),
              run.log());
      List<SecondPass> passes = new ArrayList<>();
      for (BackoffModel standIn : foldModels.models()) {
        List<WeightedModel> changed = new ArrayList<>(models);
        changed.set(index, new WeightedModel(original.name(), standIn, original.weight()));
        passes.add(pass.with(changed, pass.settings().acousticScale()));
      }
      return Optional.of(reference -> passes.get(foldModels.foldOf(reference.id())));
    }
  }
}
