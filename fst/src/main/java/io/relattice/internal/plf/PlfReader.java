package io.relattice.internal.plf;

import io.relattice.internal.format.ArcWords;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.openfst.StateNumbers;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.words.Labels;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads {@link PlfFormat}, where a lattice may take a line or several. */
final class PlfReader implements RecordingReader {
  private static final Set<String> EPSILONS = Set.of("*EPS*", "*eps*", "");

  private final ByteInput input;
  private final LineReader line;
  private final ArcWords words;
  private final LatticeBuilder builder;
  private final ScoreKind kind;
  private final StateNumbers states = new StateNumbers();
  private String text = "";
  private int at;
  private int count;
  private int blankLines;
  private long farthest;

  PlfReader(ByteInput input, ReadOptions options, ScoreKind kind) {
    this.input = input;
    this.kind = kind;
    line = new LineReader(input);
    words = new ArcWords(options);
    builder = new LatticeBuilder(options.words());
  }

  @Override
  public @Nullable Recording next() {
    while (text.substring(at).isBlank()) {
      if (!nextLine()) {
        return null;
      }
      blankLines += text.isBlank() ? 1 : 0;
    }
    String id = Integer.toString(++count);
    input.setContext("utterance " + id);
    // A blank line stands for an utterance, or those after it would lose their places.
    if (blankLines > 0) {
      blankLines--;
    } else {
      readLattice();
    }
    return Recording.of(id, builder.build());
  }

  @Override
  public String description() {
    return kind.describe("PLF");
  }

  @Override
  public void close() {
    input.close();
  }

  private void readLattice() {
    states.clear();
    farthest = 0;
    int node = 0;
    for (expect('('); !closes(); node++) {
      expect('(');
      while (!closes()) {
        readArc(node);
        skipComma();
      }
      skipComma();
    }
    if (farthest > node) {
      throw line.error("an arc leads to node " + farthest + ", past the last one, " + node);
    } else if (node > 0) {
      builder.setFinal(states.of(node), 0, 0);
    }
  }

  /** Several scores add up. */
  private void readArc(int node) {
    expect('(');
    String word = readWord();
    double cost = 0;
    expect(',');
    String number = readNumber();
    for (skipComma(); !closes(); skipComma()) {
      cost += kind.cost(Decimals.parse(number));
      if (!ScoreKind.isCost(cost)) {
        throw line.error("expected a score like those before, found " + Failures.quote(number));
      }
      number = readNumber();
    }
    int ahead = Labels.parse(number);
    if (ahead < 1 || ahead > Limits.LATTICE_SIZE) {
      throw line.error(
          "expected how many nodes ahead the arc ends, found " + Failures.quote(number));
    }
    farthest = Math.max(farthest, (long) node + ahead);
    builder.addArc(
        states.of(node),
        states.of(node + ahead),
        EPSILONS.contains(word) ? Vocabulary.EPSILON : words.ofWord(word),
        (float) cost,
        0);
  }

  private String readWord() {
    if (peek() == 'u') {
      at++;
    }
    char quote = peek() == '"' ? '"' : '\'';
    expect(quote);
    StringBuilder word = new StringBuilder();
    for (; at < text.length() && text.charAt(at) != quote; at++) {
      at += text.charAt(at) == '\\' && at + 1 < text.length() ? 1 : 0;
      word.append(text.charAt(at));
    }
    if (at++ == text.length()) {
      throw line.error("the file is truncated or corrupt: the line ends inside a word");
    }
    return word.toString();
  }

  private String readNumber() {
    peek();
    int start = at;
    while (at < text.length() && text.charAt(at) > ' ' && ",()".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return text.substring(start, at);
  }

  private boolean closes() {
    boolean closes = peek() == ')';
    at += closes ? 1 : 0;
    return closes;
  }

  private void skipComma() {
    if (peek() == ',') {
      at++;
    }
  }

  private void expect(char wanted) {
    if (peek() != wanted) {
      throw line.error(
          "expected "
              + wanted
              + " as in ((('word', 0.5, 1),),), found "
              + Failures.quote(text.substring(at)));
    }
    at++;
  }

  /** The next character after blank space. */
  private char peek() {
    while (at == text.length() || text.charAt(at) <= ' ') {
      if (at < text.length()) {
        at++;
      } else if (!nextLine()) {
        throw line.error("the file is truncated: it ends inside a lattice");
      }
    }
    return text.charAt(at);
  }

  private boolean nextLine() {
    boolean more = line.next();
    text = more ? line.line() : "";
    at = 0;
    return more;
  }
}
