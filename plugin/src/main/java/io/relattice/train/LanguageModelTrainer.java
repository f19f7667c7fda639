package io.relattice.train;

import io.relattice.io.CallBuilder;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;

/**
 * Trains a language model on text, as {@code relattice train ngram}, {@code vmm}, {@code trf} and
 * {@code wsme} do.
 *
 * <pre>{@code
 * LanguageModelTrainer.ngram().order(4).fold(true).train(Input.of(text), Output.of(model));
 * }</pre>
 */
public final class LanguageModelTrainer extends CallBuilder<LanguageModelTrainer> {
  private interface Command {
    Summary run(Input text, Output model, Options options);
  }

  private final Command command;

  private LanguageModelTrainer(Command command) {
    this.command = command;
  }

  /** A back-off n-gram model with modified Kneser-Ney smoothing, by default of order 3. */
  public static LanguageModelTrainer ngram() {
    return new LanguageModelTrainer(Training::ngram);
  }

  /** A variable mixture model, by default of order 5. */
  public static LanguageModelTrainer vmm() {
    return new LanguageModelTrainer(Training::vmm);
  }

  /** A trans-dimensional random field, by default of order 4. */
  public static LanguageModelTrainer trf() {
    return new LanguageModelTrainer(Training::trf);
  }

  /** A whole-sentence maximum entropy model, by default of order 3. */
  public static LanguageModelTrainer wsme() {
    return new LanguageModelTrainer(Training::wsme);
  }

  /** The words in the longest n-gram. */
  public LanguageModelTrainer order(int words) {
    return set("order", atLeastOne(words, "the order"));
  }

  /** Text that the model is measured on, and not trained on. */
  public LanguageModelTrainer heldOut(Input text) {
    return set("dev-text", text);
  }

  /**
   * Trains, and writes the model. It appears only if training succeeds.
   *
   * @param text a file or a folder with a sentence on each line, or transcripts in any format
   */
  public TrainedLanguageModel train(Input text, Output model) {
    return new TrainedLanguageModel(command.run(text, model, options()));
  }
}
