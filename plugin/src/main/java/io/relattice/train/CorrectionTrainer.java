package io.relattice.train;

import io.relattice.io.Input;
import io.relattice.io.Output;
import java.util.List;

/**
 * Learns corrections from transcribed speech, as {@code relattice train crf} and {@code train
 * perceptron} do. They are trained on top of any models that are set here.
 */
public final class CorrectionTrainer extends SpeechTrainer<CorrectionTrainer> {
  private final boolean isCrf;

  private CorrectionTrainer(boolean isCrf) {
    this.isCrf = isCrf;
  }

  /** A conditional random field, which is the better of the two. */
  public static CorrectionTrainer crf() {
    return new CorrectionTrainer(true);
  }

  /** The averaged perceptron, which is the quicker. */
  public static CorrectionTrainer perceptron() {
    return new CorrectionTrainer(false);
  }

  /** The words in the longest n-gram; by default 3. */
  public CorrectionTrainer order(int words) {
    return set("order", atLeastOne(words, "the order"));
  }

  /**
   * Whether to learn rules that put in words that the recognizer did not propose; by default not.
   */
  public CorrectionTrainer rewrites(boolean wanted) {
    return set("rewrites", wanted);
  }

  /** Speech to choose settings on. By default, a tenth of the training set is held out. */
  public CorrectionTrainer heldOut(Input recordings, Input references) {
    return set("dev-lattices", recordings).set("dev-refs", references);
  }

  /** Trains, and writes the model. It appears only if training succeeds. */
  public TrainedCorrections train(Input recordings, Input references, Output model) {
    return train(List.of(recordings), references, model);
  }

  /** The same for several files or folders. */
  public TrainedCorrections train(List<Input> recordings, Input references, Output model) {
    return new TrainedCorrections(
        isCrf
            ? Training.crf(recordings, references, model, options())
            : Training.perceptron(recordings, references, model, options()));
  }
}
