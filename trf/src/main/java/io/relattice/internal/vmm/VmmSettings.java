package io.relattice.internal.vmm;

import io.relattice.internal.features.Template;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What to train.
 *
 * @param minCount features seen less often are dropped
 * @param discount the paper's D, for {@link Sharing#PER_FEATURE} only
 * @param stepSize the paper's η, for {@link Sharing#PER_FEATURE} only
 */
public record VmmSettings(
    FeatureSet features,
    int order,
    Sharing strengths,
    int minCount,
    double discount,
    double stepSize) {
  public static final double PAPER_DISCOUNT = 0.1;
  public static final double PAPER_STEP_SIZE = 1;
  public static final VmmSettings DEFAULT =
      new VmmSettings(FeatureSet.WC, 5, Sharing.SHARED, 1, PAPER_DISCOUNT, PAPER_STEP_SIZE);

  /** Where the strength of a feature comes from. */
  public enum Sharing {
    /** One function of the counts of the active features, fitted on held-out text. */
    SHARED,
    /** The paper's model: a parameter for each feature. */
    PER_FEATURE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Why these settings cannot be used, in the terms of the command line. */
  public Optional<String> problem() {
    if (order < 1 || order > features.highestOrder()) {
      return Optional.of(
          "--order is 1 to " + features.highestOrder() + " with --features " + features);
    } else if (features == FeatureSet.WC && strengths == Sharing.PER_FEATURE) {
      return Optional.of("--strengths per-feature needs --features ba, sr or lr");
    } else if (!(discount > 0 && discount < 1)) {
      return Optional.of("--discount must be above 0 and below 1");
    }
    return Optional.empty();
  }

  List<Template> templates() {
    return features.templates(order);
  }

  /** How many words before the predicted one the templates read; at least 1. */
  int reach() {
    return Math.max(1, templates().stream().mapToInt(Template::reach).max().orElseThrow());
  }

  /** The clusterings that the templates use, the largest first. */
  List<Factor> classFactors() {
    return templates().stream()
        .flatMap(Factor::of)
        .filter(factor -> factor != Factor.WORD)
        .distinct()
        .sorted()
        .toList();
  }
}
