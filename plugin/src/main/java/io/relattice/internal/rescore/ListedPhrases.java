package io.relattice.internal.rescore;

import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.segments.Segmenter;
import io.relattice.internal.words.Normalization;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps cuts out of the phrases that people listed, so that their rules and boosts match anywhere.
 */
final class ListedPhrases implements Segmenter.Bond {
  private static final String START = "<s>";
  private static final String END = "</s>";

  private final List<WeightedModel> models;
  private final Set<List<String>> spokenMarks;
  private final Normalization loose;
  // Found at the first long recording. A race only finds them twice.
  private volatile @Nullable Set<String> pairs;

  /** {@code spokenMarks} stay with the word before them, which gets the mark. */
  ListedPhrases(
      List<WeightedModel> models, Normalization normalization, Set<List<String>> spokenMarks) {
    this.models = models;
    this.spokenMarks = spokenMarks;
    loose = normalization.withFold(true).withStripPunctuation(true);
  }

  /** A phrase with a sentence mark must not match at a cut, either. */
  @Override
  public boolean joins(String left, String right) {
    Set<String> listed = pairs();
    if (listed.isEmpty()) {
      return false;
    }
    List<String> before = loose.words(left);
    List<String> after = loose.words(right);
    if (before.isEmpty() || after.isEmpty()) {
      return true;
    }
    String last = before.get(before.size() - 1);
    return listed.contains(last + " " + after.get(0))
        || listed.contains(last + " " + END)
        || listed.contains(START + " " + after.get(0));
  }

  private Set<String> pairs() {
    Set<String> known = pairs;
    if (known != null) {
      return known;
    }
    Set<String> found = new HashSet<>();
    for (WeightedModel model : models) {
      if (model.weight() != 0 && model.model() instanceof CorrectionModel corrections) {
        corrections.listedPhrases().forEach(phrase -> addPairs(phrase, found));
      }
    }
    for (List<String> mark : spokenMarks) {
      found.add(START + " " + mark.get(0));
      addPairs(mark, found);
    }
    pairs = found;
    return found;
  }

  private void addPairs(List<String> phrase, Set<String> found) {
    List<String> words = phrase.stream().flatMap(word -> loose.words(word).stream()).toList();
    for (int i = 1; i < words.size(); i++) {
      found.add(words.get(i - 1) + " " + words.get(i));
    }
  }
}
