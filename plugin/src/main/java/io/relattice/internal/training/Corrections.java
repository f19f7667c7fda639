package io.relattice.internal.training;

import io.relattice.internal.corrections.BaseModel;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.corrections.Provenance;
import io.relattice.internal.recipe.CorrectionRecipe;
import io.relattice.internal.recipe.RewritingRecipe;
import io.relattice.internal.recipe.Trained;
import io.relattice.internal.words.Folding;
import io.relattice.lattice.Vocabulary;
import java.util.List;

/** Trained corrections as a model, with what training found. */
public record Corrections(CorrectionModel model, Trained trained) {
  /** {@code writtenForms} says how the references write the words that were folded. */
  public static Corrections train(
      CorrectionRecipe recipe,
      TrainingReader.Loaded loaded,
      List<String> writtenForms,
      int threads) {
    Trained trained =
        loaded
            .originals()
            .map(originals -> RewritingRecipe.train(recipe, loaded.data(), originals, threads))
            .orElseGet(() -> recipe.train(loaded.data()));
    CorrectionModel ngrams =
        CorrectionModel.of(trained.weights(), loaded.tokens()::word, loaded.acousticScale());
    List<BaseModel> baseModels =
        loaded.baseModels().stream()
            .filter(base -> base.weight() != 0)
            .map(base -> BaseModel.of(base.name(), base.weight(), base.model(), ngrams.words()))
            .toList();
    Vocabulary newWords = new Vocabulary();
    trained.rewrites().ifPresent(own -> own.rules().addTargetsTo(newWords));
    List<String> forms =
        writtenForms.stream()
            .filter(form -> newWords.idOf(Folding.fold(form)) != Vocabulary.ABSENT)
            .toList();
    return new Corrections(
        ngrams.with(trained.rewrites(), new Provenance(baseModels, loaded.normalization(), forms)),
        trained);
  }
}
