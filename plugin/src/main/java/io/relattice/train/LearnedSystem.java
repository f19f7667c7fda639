package io.relattice.train;

import io.relattice.io.Summary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** What {@link SystemLearner} wrote, and what to expect of it. */
public final class LearnedSystem extends Summary {
  /**
   * Something that was tried.
   *
   * @param errorsSaved on the speech that was held out for tuning; below zero if it added some
   */
  public record Step(String name, long errorsSaved, boolean kept) {}

  private final Path directory;

  LearnedSystem(Summary summary, Path directory) {
    super(summary);
    this.directory = directory;
  }

  /** For {@code Rescorer.Builder.weights} and {@code Options.weights}. */
  public Path directory() {
    return directory;
  }

  /** False if nothing helped, so that the system changes nothing. {@link #text} then says why. */
  public boolean helps() {
    return Objects.equals(facts().get("helps"), true);
  }

  /** On speech that was used for nothing else. Empty if there was too little to hold any out. */
  public Optional<ErrorChange> test() {
    return ErrorChange.of(facts());
  }

  /**
   * The lower end of the 95% interval of that change of the error rate, in points; NaN if unknown.
   */
  public double changeLow() {
    return test().isPresent() ? number("change_low") : Double.NaN;
  }

  /** Its upper end. */
  public double changeHigh() {
    return test().isPresent() ? number("change_high") : Double.NaN;
  }

  /** The errors that it mends on the test speech. */
  public long mended() {
    return test().isPresent() ? (long) number("mended") : 0;
  }

  /** The words that were right there, and that it makes wrong. */
  public long broken() {
    return test().isPresent() ? (long) number("broken") : 0;
  }

  /** In the order in which they were tried. */
  public List<Step> steps() {
    List<Step> steps = new ArrayList<>();
    for (Object each : facts().get("steps") instanceof List<?> all ? all : List.of()) {
      if (each instanceof Map<?, ?> step && step.get("errors_saved") instanceof Number saved) {
        steps.add(
            new Step(
                String.valueOf(step.get("step")),
                saved.longValue(),
                Objects.equals(step.get("kept"), true)));
      }
    }
    return List.copyOf(steps);
  }
}
