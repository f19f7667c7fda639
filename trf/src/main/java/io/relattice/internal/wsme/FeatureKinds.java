package io.relattice.internal.wsme;

import io.relattice.internal.features.FeatureTypes;
import io.relattice.internal.features.Template;
import java.util.List;

/**
 * The kinds of feature that a model may choose from: the TRF's templates, trigger pairs and
 * sentence lengths.
 */
public record FeatureKinds(List<Template> templates, boolean triggers, boolean lengths) {
  public static final String DEFAULT = "w+d2+triggers+length";
  private static final String TRIGGERS = "triggers";
  private static final String LENGTH = "length";
  private static final String DISTANCE_TWO = "d2";

  /**
   * Parses a set such as {@link #DEFAULT}.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static FeatureKinds parse(String set, int order) {
    List<String> names = List.of(set.split("\\+", -1));
    List<String> shared =
        names.stream()
            .filter(name -> !name.equals(TRIGGERS) && !name.equals(LENGTH))
            .map(name -> name.equals(DISTANCE_TWO) ? "w2w0+w3w2w0" : name)
            .toList();
    try {
      return new FeatureKinds(
          shared.isEmpty() ? List.of() : FeatureTypes.parse(String.join("+", shared), order),
          names.contains(TRIGGERS),
          names.contains(LENGTH));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          e.getMessage()
              + ". This model also has "
              + DISTANCE_TWO
              + ", "
              + TRIGGERS
              + " and "
              + LENGTH,
          e);
    }
  }

  public boolean usesClasses() {
    return templates.stream().anyMatch(Template::usesClasses);
  }
}
