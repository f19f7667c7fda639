package io.relattice.internal.ctc;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Words with costs as a tree of their letters, in any letter case. A node gets its children when it
 * is first left, so a large vocabulary costs little time at the start. Thread-safe.
 */
public final class LetterTree {
  public static final LetterTree EMPTY = new LetterTree(List.of(), new float[0]);

  /** Ends each word among the letters. */
  private static final char END = 0;

  private final char[] letters;
  private final int[] starts;
  private final float[] costs;

  /** The words of a node that go on form a list, which -1 ends. It is parted among its children. */
  private final int[] nextWords;

  private final Node root = new Node(END, 0, null);

  /** The words that start in one way. */
  final class Node {
    /** The least cost of the words. */
    float least = Float.POSITIVE_INFINITY;

    /** Whether one of them ends here. */
    boolean isWord;

    /** The letters of the shortest. */
    int shortest = Integer.MAX_VALUE;

    private final char letter;
    private final int depth;
    private final @Nullable Node nextSibling;
    private int firstWord = -1;
    private @Nullable Node firstChild;
    private volatile boolean isExpanded;

    private Node(char letter, int depth, @Nullable Node nextSibling) {
      this.letter = letter;
      this.depth = depth;
      this.nextSibling = nextSibling;
    }

    @Nullable Node after(char next) {
      if (!isExpanded) {
        expand();
      }
      return child(Character.toLowerCase(next));
    }

    private @Nullable Node child(char next) {
      Node child = firstChild;
      while (child != null && child.letter != next) {
        child = child.nextSibling;
      }
      return child;
    }

    private void add(int word) {
      int length = starts[word + 1] - starts[word] - 1;
      least = costs[word] < least ? costs[word] : least;
      shortest = length < shortest ? length : shortest;
      if (length == depth) {
        isWord = true;
      } else {
        nextWords[word] = firstWord;
        firstWord = word;
      }
    }

    private synchronized void expand() {
      while (firstWord >= 0) {
        moveFirstWord();
      }
      isExpanded = true;
    }

    private void moveFirstWord() {
      int word = firstWord;
      firstWord = nextWords[word];
      char next = letters[starts[word] + depth];
      Node child = child(next);
      if (child == null) {
        child = new Node(next, depth + 1, firstChild);
        firstChild = child;
      }
      child.add(word);
    }
  }

  /** A word may come several times. */
  public LetterTree(List<String> words, float[] costs) {
    this.costs = costs;
    String all = String.join(String.valueOf(END), words);
    // These two alone become other letters in a string than on their own.
    letters = all.replace('İ', 'i').replace('Σ', 'σ').toLowerCase(Locale.ROOT).toCharArray();
    starts = new int[words.size() + 1];
    nextWords = new int[words.size()];
    for (int word = 0; word < nextWords.length; word++) {
      starts[word + 1] = starts[word] + words.get(word).length() + 1;
      root.add(word);
    }
  }

  /** Null if it has no words. */
  @Nullable Node root() {
    return nextWords.length == 0 ? null : root;
  }
}
