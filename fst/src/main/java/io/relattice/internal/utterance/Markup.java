package io.relattice.internal.utterance;

import io.relattice.error.RelatticeException;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * sclite's alternatives and optional words. A <em>marked</em> transcript is an array of word ids
 * with this class's negative marks among them; each way through it is a <em>reading</em>.
 */
public final class Markup {
  public static final int OPEN = -1;
  public static final int OR = -2;
  public static final int CLOSE = -3;

  /** An optional word that was left out. It matches nothing, and counts as a correct word. */
  public static final int OMITTED = -4;

  private static final Pattern TAGS = Pattern.compile("(?<=[^\\\\;]);.+");
  private static final Pattern BRACED_WORD = Pattern.compile("\\{[^{}/]+\\}");

  private Markup() {}

  /**
   * Reads {@code { a / b c / @ }}, which may nest, and {@code (optional)}.
   *
   * @param error makes an exception that names the place
   */
  public static int[] parse(
      List<String> tokens, Vocabulary words, Function<String, RelatticeException> error) {
    IntArrayList marked = new IntArrayList();
    boolean hasAlternatives =
        tokens.stream().anyMatch(token -> token.contains("/") || token.equals("{"));
    int depth = 0;
    for (String token : tokens) {
      int from = 0;
      // A noise such as {breath} offers no choice.
      boolean plain = !hasAlternatives || BRACED_WORD.matcher(token).matches();
      for (int at = 0; at < token.length() && !plain; at++) {
        char letter = token.charAt(at);
        if (letter == '{' || (depth > 0 && (letter == '/' || letter == '}'))) {
          addWord(token.substring(from, at), words, marked);
          marked.add(letter == '{' ? OPEN : letter == '/' ? OR : CLOSE);
          depth += letter == '{' ? 1 : letter == '}' ? -1 : 0;
          from = at + 1;
        }
      }
      addWord(token.substring(from), words, marked);
    }
    if (depth > 0) {
      throw error.apply("a '{' has no '}'; alternatives are written as { grey / gray }");
    }
    return marked.toIntArray();
  }

  /** Adds a word without the tags that may follow it, as in {@code word;tag}. */
  public static void addWord(String token, Vocabulary words, IntArrayList marked) {
    String word =
        token.indexOf(';') < 0 ? token : TAGS.matcher(token).replaceFirst("").replace("\\;", ";");
    if (word.length() > 2 && word.startsWith("(") && word.endsWith(")")) {
      // A file of another format has the word with its parentheses.
      int bare = words.add(word.substring(1, word.length() - 1));
      marked.addAll(IntList.of(OPEN, bare, OR, words.add(word), OR, OMITTED, CLOSE));
    } else if (!word.isEmpty() && !word.equals("@")) {
      marked.add(words.add(word));
    }
  }

  public static boolean isPlain(int[] marked) {
    for (int token : marked) {
      if (token < 0) {
        return false;
      }
    }
    return true;
  }

  /** The reading that takes every first alternative, and so every optional word. */
  public static int[] firstReading(int[] marked) {
    return isPlain(marked)
        ? marked
        : placesOfFirstReading(marked).intStream().map(place -> marked[place]).toArray();
  }

  /** For each word of that reading, the next place at which the transcript can be cut. */
  public static int[] endsOfFirstReading(int[] marked) {
    int[] ends = placesOfFirstReading(marked).toIntArray();
    int depth = 0;
    int end = 0;
    for (int i = 0; i < ends.length; i++) {
      for (; end <= ends[i] || depth > 0; end++) {
        depth += marked[end] == OPEN ? 1 : marked[end] == CLOSE ? -1 : 0;
      }
      ends[i] = end;
    }
    return ends;
  }

  private static IntArrayList placesOfFirstReading(int[] marked) {
    IntArrayList places = new IntArrayList();
    int skippedDepth = 0;
    for (int place = 0; place < marked.length; place++) {
      int token = marked[place];
      if (skippedDepth > 0) {
        skippedDepth += token == OPEN ? 1 : token == CLOSE ? -1 : 0;
      } else if (token == OR) {
        skippedDepth = 1;
      } else if (token >= 0) {
        places.add(place);
      }
    }
    return places;
  }

  /**
   * A lattice with a path for each reading. An omitted word is an epsilon arc with an acoustic cost
   * of 1; all other costs are 0.
   */
  public static Lattice toLattice(int[] marked, Vocabulary words) {
    LatticeBuilder builder = new LatticeBuilder(words);
    IntArrayList startsAndEnds = new IntArrayList();
    int state = builder.addState();
    for (int token : marked) {
      if (token == OPEN) {
        startsAndEnds.push(state);
        startsAndEnds.push(builder.addState());
      } else if (token == OR) {
        builder.addArc(state, startsAndEnds.topInt(), Vocabulary.EPSILON, 0, 0);
        state = startsAndEnds.peekInt(1);
      } else if (token == CLOSE) {
        builder.addArc(state, startsAndEnds.topInt(), Vocabulary.EPSILON, 0, 0);
        state = startsAndEnds.popInt();
        startsAndEnds.popInt();
      } else {
        int next = builder.addState();
        boolean omitted = token == OMITTED;
        builder.addArc(state, next, omitted ? Vocabulary.EPSILON : token, 0, omitted ? 1 : 0);
        state = next;
      }
    }
    return builder.setFinal(state, 0, 0).build();
  }
}
