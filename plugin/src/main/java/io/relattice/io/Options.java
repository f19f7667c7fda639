package io.relattice.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/**
 * The options of a call. Immutable. Each is the command line's option of the same name, with its
 * default and its checks: those that most callers need have a method, and all go by name through
 * {@link #with}.
 *
 * <pre>{@code
 * Options options = Options.none().words(words).oldLm(oldLm).model(newLm).with("beam", 8);
 * }</pre>
 *
 * <p>A call throws {@link io.relattice.error.UsageException} for an option that it does not have,
 * or a bad value.
 */
public final class Options {
  private static final Options NONE = new Options(List.of());

  private final List<Map.Entry<String, Object>> entries;

  private Options(List<Map.Entry<String, Object>> entries) {
    this.entries = entries;
  }

  /** All defaults. */
  public static Options none() {
    return NONE;
  }

  /**
   * Adds an option. It overrides an earlier one of its name, unless it is one that repeats.
   *
   * @param name without dashes, such as {@code "max-arcs"}
   * @param value text as on the command line, a number, a boolean, a {@link Path}, an {@link
   *     Input}, an {@link Output}, or a collection of these. Text never runs a command.
   */
  public Options with(String name, Object value) {
    Object kept = value instanceof Collection<?> values ? List.copyOf(values) : value;
    return with(new Options(List.of(Map.entry(name, kept))));
  }

  /** These options, and then the others. */
  public Options with(Options others) {
    List<Map.Entry<String, Object>> all = new ArrayList<>(entries);
    all.addAll(others.entries);
    return new Options(List.copyOf(all));
  }

  /** The symbol table of lattices and models that hold word ids. */
  public Options words(Path wordsFile) {
    return with("words", wordsFile);
  }

  /** Adds a model of any kind, with weight 1 or the one that {@link #weights} gives it. */
  public Options model(Path file) {
    return with("model", file);
  }

  /** Adds a model of any kind. The weight may be negative. */
  public Options model(Path file, double weight) {
    return with("model", Map.entry(file, weight));
  }

  /** Takes the first-pass model out of the graph costs. */
  public Options oldLm(Path file) {
    return with("old-lm", file);
  }

  /** Adds what another recognizer wrote for the same recordings, to be combined with the input. */
  public Options combinedWith(Input other) {
    return with("with", other);
  }

  /** The same for a file or a folder whose votes count {@code weight} times those of the input. */
  public Options combinedWith(Path other, double weight) {
    return with("with", other + ":" + weight);
  }

  /** Applies what tuning or learning wrote. Other options override it. */
  public Options weights(Path fileOrDirectory) {
    return with("weights", fileOrDirectory);
  }

  /** By default what a model was trained with, else what the lattice's header implies, else 0.1. */
  public Options acousticScale(double scale) {
    return with("acoustic-scale", scale);
  }

  /**
   * The format to write, such as {@code "ctm"} or {@code "slf"}; by default the output's name
   * implies it.
   */
  public Options format(String name) {
    return with("to", name);
  }

  /** The words in a model's longest n-gram. */
  public Options order(int words) {
    return with("order", words);
  }

  /** By default all cores. Results do not depend on it. */
  public Options threads(int count) {
    return with("threads", count);
  }

  /** The seed of all random choices; by default 1. */
  public Options seed(long seed) {
    return with("seed", seed);
  }

  /** Who hears of warnings and progress as they happen, and may cancel. */
  public Options monitor(Monitor monitor) {
    return with("monitor", monitor);
  }

  /** The names and values, in the order in which they were added. */
  public List<Map.Entry<String, Object>> entries() {
    return entries;
  }

  @Override
  public String toString() {
    return entries.toString();
  }
}
