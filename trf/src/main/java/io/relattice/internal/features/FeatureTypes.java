package io.relattice.internal.features;

import io.relattice.internal.log.Failures;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The named sets of templates. At order 4 they are Table 2 of Wang, Ou and Tan (2018). */
public final class FeatureTypes {
  /** The number of skip templates doubles with each order. */
  public static final int MAX_ORDER = 10;

  private static final Map<String, IntFunction<Stream<String>>> TYPES = new LinkedHashMap<>();

  static {
    TYPES.put("w", order -> ngrams(1, order, 'w', 'w'));
    TYPES.put("c", order -> ngrams(1, order, 'c', 'c'));
    TYPES.put("ws", order -> skips(order, 'w'));
    TYPES.put("cs", order -> skips(order, 'c'));
    TYPES.put("wsh", order -> Stream.of("w" + order + "w0", "w" + (order + 1) + "w0"));
    TYPES.put("csh", order -> Stream.of("c" + order + "c0", "c" + (order + 1) + "c0"));
    TYPES.put("cpw", order -> ngrams(2, order, 'c', 'w'));
    TYPES.put(
        "tied",
        order ->
            Stream.of("w", "c").map(kind -> kind + (order + 2) + "-" + (order + 5) + kind + "0"));
  }

  private FeatureTypes() {}

  /**
   * The templates of a set such as {@code w+c+w2c1w0}: names of types, or single templates.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static List<Template> parse(String set, int order) {
    if (order < 1 || order > MAX_ORDER) {
      throw new IllegalArgumentException(
          "the order must be from 1 to " + MAX_ORDER + ", not " + order);
    }
    List<Template> templates =
        Arrays.stream(set.split("\\+", -1))
            .flatMap(name -> TYPES.getOrDefault(name, unused -> Stream.of(name)).apply(order))
            .map(
                text ->
                    Template.parse(text)
                        .filter(Template::fitsField)
                        .orElseThrow(() -> unknown(text)))
            .distinct()
            .toList();
    if (templates.isEmpty()) {
      throw new IllegalArgumentException(
          set + " has no features at order " + order + "; raise the order");
    }
    return templates;
  }

  private static IllegalArgumentException unknown(String name) {
    return new IllegalArgumentException(
        "unknown feature type "
            + Failures.quote(name)
            + "; join any of "
            + String.join(", ", TYPES.keySet())
            + " or templates such as w2c1w0 with +");
  }

  private static Stream<String> ngrams(int lowest, int order, char history, char last) {
    return IntStream.rangeClosed(lowest, order)
        .mapToObj(n -> spell((1 << (n - 1)) - 1, history, last));
  }

  /** Every history within the order that has a gap. */
  private static Stream<String> skips(int order, char kind) {
    return IntStream.range(0, 1 << (order - 1))
        .filter(mask -> (mask & (mask + 1)) != 0)
        .mapToObj(mask -> spell(mask, kind, kind));
  }

  /** Bit {@code d - 1} of the mask puts a slot at distance {@code d}. */
  private static String spell(int mask, char history, char last) {
    return Template.spell(history, BitSet.valueOf(new long[] {mask << 1}).stream(), last);
  }
}
