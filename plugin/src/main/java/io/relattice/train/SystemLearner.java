package io.relattice.train;

import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * Learns the best second pass from transcribed speech, as {@code relattice learn} does.
 *
 * <pre>{@code
 * LearnedSystem system =
 *     new SystemLearner().text(Input.of(manuals)).learn(Input.of(recordings), Input.of(corrected), directory);
 * Rescorer rescorer = Rescorer.builder().weights(system.directory()).build();
 * }</pre>
 */
public final class SystemLearner extends SpeechTrainer<SystemLearner> {
  public SystemLearner() {}

  /** Adds a file or a folder of text about the same things, for language models. */
  public SystemLearner text(Input text) {
    return set("text", text);
  }

  /**
   * Adds what another recognizer wrote for the same recordings. The system learns whom to believe,
   * and must then be given the recognizers in the same order.
   */
  public SystemLearner combinedWith(Input other) {
    return options(Options.none().combinedWith(other));
  }

  /** Speech to tune and to test on. By default, some speakers of the training set are held out. */
  public SystemLearner heldOut(Input recordings, Input references) {
    return set("dev-lattices", recordings).set("dev-refs", references);
  }

  /**
   * A file with an utterance id and its speaker on each line. By default the ids tell the speakers.
   */
  public SystemLearner speakers(Input utt2spk) {
    return set("utt2spk", utt2spk);
  }

  /** What the work is planned for, on two cores; by default ten minutes. */
  public SystemLearner time(Duration budget) {
    return set("time", aboveZero(budget.toMillis() / 60_000.0, "the time"));
  }

  /**
   * How many mended errors it takes to make up for one right word that is broken; by default 1.5.
   */
  public SystemLearner caution(double errors) {
    return set("caution", aboveZero(errors, "the caution"));
  }

  /**
   * A list of names to find by their sound. The system keeps it, and learns how to weigh its
   * matches.
   */
  public SystemLearner names(Input list) {
    return set("names", list);
  }

  /**
   * Tries rules that put in new words on lattices too, even if the time leaves no room for them.
   */
  public SystemLearner rewrites() {
    return set("rewrites", true);
  }

  /**
   * Learns, and writes the system. The directory appears only when it is whole.
   *
   * @param recordings what the recognizer wrote: a file or a folder in any format
   * @throws io.relattice.error.RelatticeException if an input cannot be read or the two do not pair
   *     up
   */
  public LearnedSystem learn(Input recordings, Input references, Path directory) {
    return learn(List.of(recordings), references, directory);
  }

  /** The same for several files or folders. */
  public LearnedSystem learn(List<Input> recordings, Input references, Path directory) {
    return new LearnedSystem(
        Training.learn(recordings, references, Output.of(directory), options()), directory);
  }
}
