package io.relattice.internal.openfst;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.io.LineReader;
import io.relattice.internal.io.WordCache;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads AT&amp;T text, as {@code fstprint} writes it. The first line's state is the start.
 *
 * <pre>
 * source target input output [cost]    an arc of a transducer
 * source target label [cost]           an arc of an acceptor
 * state [cost]                         a final state
 * </pre>
 *
 * No single line tells these apart, nor labels from words, so that is decided at the end. Words
 * that are spelled out get labels of their own, and a symbol table.
 */
public final class FstTextReader {
  private static final Set<String> EPSILONS = Set.of(FstSymbols.EPSILON, "<epsilon>", "<EPS>");

  /** Fewer spelled words than one in this many are taken for damage to ids. */
  public static final int RAREST_SPELLED = 50;

  private static final int NONE = -1;

  private final LineReader line;
  private final FlatFst.Builder builder = new FlatFst.Builder();
  private final StateNumbers states = new StateNumbers();
  private final List<String> tokens = new ArrayList<>();
  private final WordCache tokenIds = new WordCache(this::addToken);
  private final IntArrayList sources = new IntArrayList();
  private final IntArrayList targets = new IntArrayList();
  private final IntArrayList thirdFields = new IntArrayList();
  private final IntArrayList fourthFields = new IntArrayList();
  private final FloatArrayList fifthFields = new FloatArrayList();
  private final BitSet fieldCounts = new BitSet();

  private FstTextReader(LineReader line) {
    this.line = line;
  }

  /** Reads to the end of the input or, in an archive, to the next blank line. */
  public static FlatFst read(LineReader line, boolean endsAtBlankLine) {
    FstTextReader reader = new FstTextReader(line);
    while (endsAtBlankLine ? line.next() && line.fieldCount() > 0 : line.nextNonBlank()) {
      reader.readLine();
    }
    return reader.build();
  }

  private void readLine() {
    int fields = line.fieldCount();
    if (fields > 5) {
      throw line.error("expected an arc or a final state, found " + Failures.quote(line.line()));
    }
    int source = states.of(line.natural(0, "a state number"));
    if (fieldCounts.isEmpty()) {
      builder.setStart(source);
    }
    fieldCounts.set(fields);
    if (fields <= 2) {
      builder.setFinal(source, fields == 2 ? cost(1) : 0);
      return;
    } else if (fieldCounts.get(3) && fieldCounts.get(5)) {
      throw line.error("arcs with one label and arcs with two are mixed; was the file cut off?");
    }
    sources.add(source);
    targets.add(states.of(line.natural(1, "a state number")));
    thirdFields.add(tokenIds.idOf(line, 2));
    fourthFields.add(fields > 3 ? tokenIds.idOf(line, 3) : NONE);
    fifthFields.add(fields > 4 ? cost(4) : 0);
  }

  private float cost(int field) {
    float cost = (float) line.number(field, "a cost");
    if (cost == Float.NEGATIVE_INFINITY) {
      throw line.expected("a cost above minus infinity", field);
    }
    return cost;
  }

  private int addToken(String token) {
    tokens.add(token);
    return tokens.size() - 1;
  }

  private FlatFst build() {
    int[] naturals = new int[tokens.size()];
    float[] numbers = new float[tokens.size()];
    for (int token = 0; token < naturals.length; token++) {
      byte[] text = tokens.get(token).getBytes(UTF_8);
      naturals[token] = Decimals.parseNatural(text, 0, text.length);
      numbers[token] = (float) Decimals.parse(text, 0, text.length);
    }
    boolean acceptor = isAcceptor(naturals, numbers);
    Side in = new Side(thirdFields, naturals);
    Side out = acceptor ? in : new Side(fourthFields, naturals);
    for (int arc = 0; arc < sources.size(); arc++) {
      int fourth = fourthFields.getInt(arc);
      float cost = acceptor && fourth != NONE ? numbers[fourth] : fifthFields.getFloat(arc);
      if (Float.isNaN(cost) || cost == Float.NEGATIVE_INFINITY) {
        throw line.error(
            "an arc from state "
                + sources.getInt(arc)
                + " has the cost "
                + Failures.quote(tokens.get(fourth))
                + "; expected a number");
      }
      builder.addArc(sources.getInt(arc), targets.getInt(arc), in.label(arc), out.label(arc), cost);
    }
    return builder.setSymbols(in.symbols(), out.symbols()).build();
  }

  /** With four fields on every arc, the last is a cost only if it cannot well be a label. */
  private boolean isAcceptor(int[] naturals, float[] numbers) {
    if (fieldCounts.get(3) || fieldCounts.get(5) || thirdFields.equals(fourthFields)) {
      return fieldCounts.get(3);
    }
    return fourthFields
            .intStream()
            .allMatch(
                token -> !Float.isNaN(numbers[token]) || tokens.get(token).equalsIgnoreCase("nan"))
        && (fourthFields.intStream().anyMatch(token -> naturals[token] < 0)
            || thirdFields.intStream().anyMatch(token -> naturals[token] < 0));
  }

  /** The input or the output labels: all numbers, or else all words. */
  private final class Side {
    private final IntArrayList column;
    private final int[] labels;
    private final boolean spelled;

    Side(IntArrayList column, int[] naturals) {
      this.column = column;
      spelled = column.intStream().anyMatch(token -> naturals[token] < 0);
      if (spelled) {
        refuseStrayWords(naturals);
      }
      // Both sides number their words alike, so that an acceptor stays one.
      labels =
          spelled
              ? IntStream.range(0, naturals.length)
                  .map(token -> EPSILONS.contains(tokens.get(token)) ? 0 : token + 1)
                  .toArray()
              : naturals;
    }

    private void refuseStrayWords(int[] naturals) {
      int[] words = column.intStream().filter(token -> naturals[token] < 0).toArray();
      if ((long) words.length * RAREST_SPELLED < column.size()
          && IntStream.of(words).noneMatch(token -> EPSILONS.contains(tokens.get(token)))) {
        throw line.error(
            "an arc from state "
                + sources.getInt(column.indexOf(words[0]))
                + " has the label "
                + Failures.quote(tokens.get(words[0]))
                + "; expected a word id, as on the other arcs");
      }
    }

    int label(int arc) {
      return labels[column.getInt(arc)];
    }

    @Nullable FstSymbols symbols() {
      if (!spelled) {
        return null;
      }
      Map<Integer, String> words = new HashMap<>();
      column.intStream().distinct().forEach(token -> words.put(labels[token], tokens.get(token)));
      words.put(0, FstSymbols.EPSILON);
      return new FstSymbols("words", words);
    }
  }
}
