package io.relattice.internal.rules;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;

/**
 * Offers the target wherever a path has the source. Both are ids of {@link ModelWords}, and have
 * the same sentence marks. Words that they share at either end are the rule's context.
 *
 * @param count how often the target was right where the source was heard
 * @param sourceCount how often the source was heard; 0 for a rule that was written, not counted
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Rule(int[] source, int[] target, float count, float sourceCount) {
  // Keeps a source that was heard once or twice from being certain.
  private static final double UNSEEN = 0.5;

  public boolean isCounted() {
    return sourceCount > 0;
  }

  public double probability() {
    return isCounted() ? probability(count, sourceCount) : 1;
  }

  public static double probability(double count, double sourceCount) {
    return count / (sourceCount + UNSEEN);
  }

  /** The number of tokens of context before what changes. */
  public int leftContext() {
    int shared = 0;
    while (shared < Math.min(source.length, target.length) && source[shared] == target[shared]) {
      shared++;
    }
    return shared;
  }

  public int rightContext() {
    int most = Math.min(source.length, target.length) - leftContext();
    int shared = 0;
    while (shared < most
        && source[source.length - 1 - shared] == target[target.length - 1 - shared]) {
      shared++;
    }
    return shared;
  }

  /** Whether it drops words, and writes none in their place. */
  public boolean onlyDeletes() {
    return source.length > target.length && leftContext() + rightContext() == target.length;
  }

  /** For each word of the source its place among the target's words, or -1 if it is replaced. */
  int[] placesInTarget() {
    return Alignment.keptPlaces(withoutMarks(source), withoutMarks(target));
  }

  /** Numbers each rule's <em>edit</em> from 0: what it changes, whatever its context. */
  public static int[] numberEdits(List<Rule> rules) {
    Object2IntOpenHashMap<IntList> numbers = new Object2IntOpenHashMap<>();
    int[] edits = new int[rules.size()];
    for (int index = 0; index < edits.length; index++) {
      Rule rule = rules.get(index);
      int left = rule.leftContext();
      int context = left + rule.rightContext();
      IntArrayList edit = new IntArrayList(rule.source, left, rule.source.length - context);
      edit.add(Vocabulary.EPSILON);
      edit.addElements(edit.size(), rule.target, left, rule.target.length - context);
      numbers.putIfAbsent(edit, numbers.size());
      edits[index] = numbers.getInt(edit);
    }
    return edits;
  }

  /** Such as {@code <s> the dress => <s> address}. */
  public String spell(Vocabulary words) {
    return (String.join(" ", words.words(source)) + " => " + String.join(" ", words.words(target)))
        .strip();
  }

  public static int[] withMarks(int[] words, boolean start, boolean end) {
    int[] marked = new int[words.length + (start ? 1 : 0) + (end ? 1 : 0)];
    System.arraycopy(words, 0, marked, start ? 1 : 0, words.length);
    if (start) {
      marked[0] = ModelWords.SENTENCE_START;
    }
    if (end) {
      marked[marked.length - 1] = ModelWords.SENTENCE_END;
    }
    return marked;
  }

  public static int[] withoutMarks(int[] tokens) {
    return Arrays.stream(tokens).filter(token -> token >= ModelWords.FIRST_WORD).toArray();
  }
}
