package io.relattice.train;

import io.relattice.internal.jobs.ClassesTraining;
import io.relattice.internal.jobs.CrfTraining;
import io.relattice.internal.jobs.LearnJob;
import io.relattice.internal.jobs.NgramTraining;
import io.relattice.internal.jobs.PerceptronTraining;
import io.relattice.internal.jobs.TrfTraining;
import io.relattice.internal.jobs.TuneJob;
import io.relattice.internal.jobs.VmmTraining;
import io.relattice.internal.jobs.WsmeTraining;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import java.util.List;

/**
 * The commands that train, as calls with options by name. {@link SystemLearner}, {@link
 * WeightTuner}, {@link CorrectionTrainer} and {@link LanguageModelTrainer} do the same with typed
 * settings and results.
 *
 * <p>Each takes the options of its command; a {@link io.relattice.io.Monitor} among them sees the
 * progress and may cancel. The output appears only if training succeeds.
 *
 * <pre>{@code
 * Training.ngram(Input.of(text), Output.of(model), Options.none().order(4));
 * }</pre>
 */
public final class Training {
  private Training() {}

  /**
   * Learns the best second pass from transcribed speech, and writes it as a directory for {@link
   * Options#weights}. The facts are those of the test utterances. A run that was cancelled leaves
   * its finished models in a hidden directory beside that one, for the next to resume from.
   *
   * @param options may add {@code text}, an old language model and other models
   */
  public static Summary learn(
      List<Input> lattices, Input references, Output directory, Options options) {
    return new LearnJob(onLattices("lattices", lattices, references, directory, options)).execute();
  }

  /**
   * Finds the weights of the options' models with the fewest errors. The facts are those of the
   * tuned system.
   */
  public static Summary tune(
      List<Input> lattices, Input references, Output weights, Options options) {
    return new TuneJob(onLattices("in", lattices, references, weights, options)).execute();
  }

  /** Learns corrections with a CRF, on top of the options' models. */
  public static Summary crf(List<Input> lattices, Input references, Output model, Options options) {
    return new CrfTraining(onLattices("lattices", lattices, references, model, options)).execute();
  }

  /** Learns corrections with the averaged perceptron, on top of the options' models. */
  public static Summary perceptron(
      List<Input> lattices, Input references, Output model, Options options) {
    return new PerceptronTraining(onLattices("lattices", lattices, references, model, options))
        .execute();
  }

  /** Estimates a back-off n-gram model. */
  public static Summary ngram(Input text, Output model, Options options) {
    return new NgramTraining(onText(text, model, options)).execute();
  }

  /** Trains a variable mixture model. */
  public static Summary vmm(Input text, Output model, Options options) {
    return new VmmTraining(onText(text, model, options)).execute();
  }

  /** Trains a trans-dimensional random field. */
  public static Summary trf(Input text, Output model, Options options) {
    return new TrfTraining(onText(text, model, options)).execute();
  }

  /** Trains a whole-sentence maximum entropy model. */
  public static Summary wsme(Input text, Output model, Options options) {
    return new WsmeTraining(onText(text, model, options)).execute();
  }

  /** Clusters the words of a text. */
  public static Summary classes(Input text, Output model, Options options) {
    return new ClassesTraining(onText(text, model, options)).execute();
  }

  static Options onLattices(
      String name, List<Input> lattices, Input references, Output model, Options options) {
    return options.with(name, lattices).with("refs", references).with("output", model);
  }

  private static Options onText(Input text, Output model, Options options) {
    return options.with("text", text).with("output", model);
  }
}
