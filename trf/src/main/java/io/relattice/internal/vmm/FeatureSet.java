package io.relattice.internal.vmm;

import io.relattice.internal.io.Limits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The features of a model. A model file names its set, so the templates must not change. */
public enum FeatureSet {
  /** Basic: n-grams. */
  BA,
  /** Short range: also every skip n-gram, and the bag of the context's words. */
  SR,
  /** Long range: also the bag of the words up to nine places back. */
  LR,
  /** Words and classes: n-grams, a few skip n-grams, class n-grams and the recent words. */
  WC;

  private static final int LONG_RANGE = 9;
  private static final int RECENT_WORDS = 40;
  private static final int HIGHEST_SKIP_ORDER = 10;
  private static final List<String> BEYOND_NGRAMS =
      List.of(
          "w2 > w",
          "w1 w3 > w",
          "w2 w3 > w",
          "w1 w4 > w",
          "m1 > w",
          "c1 > w",
          "c1 c2 > w",
          "w1 > m",
          "w1 c2 > m",
          "m1 m2 > m",
          "m1 m3 > m",
          "m1 m2 m3 > m",
          "c1 c2 c3 > c",
          "f1 f2 > f");

  /** Skip n-grams double with each order. */
  public int highestOrder() {
    return this == SR || this == LR ? HIGHEST_SKIP_ORDER : Limits.NGRAM_ORDER;
  }

  /** How many of the sentence's last words are features that predict themselves. */
  int recentWords() {
    return this == WC ? RECENT_WORDS : 0;
  }

  List<Template> templates(int order) {
    List<Template> templates =
        new ArrayList<>(this == SR || this == LR ? shortRange(order) : ngrams(order));
    if (this == LR && order <= LONG_RANGE) {
      templates.add(Template.bag(order, LONG_RANGE));
    } else if (this == WC) {
      BEYOND_NGRAMS.stream()
          .map(Template::parse)
          .filter(template -> template.reach() < order)
          .forEach(templates::add);
    }
    return templates;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static List<Template> ngrams(int order) {
    return IntStream.range(0, order)
        .mapToObj(length -> Template.ofWords(IntStream.rangeClosed(1, length)))
        .toList();
  }

  private static List<Template> shortRange(int order) {
    List<Template> templates = new ArrayList<>();
    for (long subset = 0; subset < 1L << (order - 1); subset++) {
      templates.add(Template.ofWords(BitSet.valueOf(new long[] {subset << 1}).stream()));
    }
    if (order > 1) {
      templates.add(Template.bag(1, order - 1));
    }
    return templates;
  }
}
