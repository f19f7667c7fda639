package io.relattice.io;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collection;

/**
 * The settings that every trainer and evaluator has. Each is like the command line's option of its
 * name, with the same default. A setter throws {@link IllegalArgumentException} for a value that
 * can never be right. Not thread-safe; one builder may make any number of calls.
 *
 * @param <B> the builder's own type, which each setter returns
 */
public abstract class CallBuilder<B extends CallBuilder<B>> {
  private Options options = Options.none();

  protected CallBuilder() {}

  /** The symbol table of lattices, models and transcripts that hold word ids. */
  public final B words(Path wordsFile) {
    return options(Options.none().words(wordsFile));
  }

  /** Whether letter case is ignored. By default it counts. */
  public final B fold(boolean ignoreCase) {
    return set("fold", ignoreCase);
  }

  /** Whether punctuation is ignored. By default it counts. */
  public final B stripPunctuation(boolean ignorePunctuation) {
    return set("strip-punctuation", ignorePunctuation);
  }

  /** Adds words that count on neither side, such as hesitations. */
  public final B ignoreWords(Collection<String> words) {
    return set("ignore-words", words);
  }

  /** The encoding of text files that are not Unicode; by default UTF-8. */
  public final B encoding(Charset charset) {
    return set("encoding", charset.name());
  }

  /** By default all cores. Results do not depend on it. */
  public final B threads(int count) {
    return set("threads", atLeastOne(count, "threads"));
  }

  /** The seed of all random choices; by default 1. */
  public final B seed(long seed) {
    return set("seed", seed);
  }

  /** Who hears of warnings and progress as they happen, and may cancel. */
  public final B monitor(Monitor monitor) {
    return set("monitor", monitor);
  }

  /** Adds any further options of the command, by their names. */
  @SuppressWarnings("unchecked") // B is the subclass's own type.
  public final B options(Options more) {
    options = options.with(more);
    return (B) this;
  }

  /** All that was set so far. */
  protected final Options options() {
    return options;
  }

  protected final B set(String name, Object value) {
    return options(Options.none().with(name, value));
  }

  protected static int atLeastOne(int value, String name) {
    if (value < 1) {
      throw new IllegalArgumentException(name + " must be at least 1, not " + value);
    }
    return value;
  }

  protected static double finite(double value, String name) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(name + " must be a finite number, not " + value);
    }
    return value;
  }

  protected static double aboveZero(double value, String name) {
    if (finite(value, name) <= 0) {
      throw new IllegalArgumentException(name + " must be above 0, not " + value);
    }
    return value;
  }
}
