package io.relattice.internal.lm;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.io.WordCache;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the sections of an ARPA file into batches of word ids and costs. */
final class ArpaParser implements Source<ArpaParser.Batch> {
  private static final int BATCH_WORDS = 1 << 14;
  private static final Pattern SECTION =
      Pattern.compile("\\\\(\\d{1,9})-grams?:?", Pattern.CASE_INSENSITIVE);

  /** N-grams of one order. The words of the i-th start at {@code wordIds[i * order]}. */
  static final class Batch {
    final int order;
    final int[] wordIds = new int[BATCH_WORDS];
    final float[] costs;
    final float[] backoffCosts;
    int size;

    Batch(int order) {
      this.order = order;
      costs = new float[BATCH_WORDS / order];
      backoffCosts = new float[costs.length];
    }
  }

  private final String name;
  private final LineReader line;
  private final WordCache wordIds;
  private final long[] declared;
  private final long[] found;
  private final Tally misplaced = new Tally();
  private final Tally aboveOne = new Tally();
  private int order;
  private boolean ended;
  private boolean sawEnd;

  ArpaParser(ByteInput input, Vocabulary words) {
    name = input.name();
    line = LineReader.keepingControls(input);
    wordIds = new WordCache(word -> ModelWords.add(words, word));
    declared = ArpaHeader.read(line, name);
    found = new long[declared.length];
    readMark();
  }

  int declaredOrder() {
    return declared.length;
  }

  /** What the header claims, which may be false. */
  long declaredCount() {
    return Arrays.stream(declared).map(count -> Math.min(count, Integer.MAX_VALUE)).sum();
  }

  @Override
  public @Nullable Batch next() {
    if (ended) {
      return null;
    }
    Batch batch = new Batch(order);
    while (batch.size < batch.costs.length) {
      if (!line.nextNonBlank()) {
        checkWhole();
        ended = true;
        break;
      } else if (line.bytes()[line.start(0)] == '\\') {
        readMark();
        break;
      }
      readNgram(batch);
    }
    return batch;
  }

  /** Reports what was odd about a file that has been read to its end. */
  void report(Log log) {
    for (int i = 0; i < declared.length; i++) {
      if (found[i] != declared[i]) {
        log.warn(name + ": " + countMismatch(i));
      }
    }
    if (!sawEnd) {
      log.warn(name + ": lacks the last line, \\end\\");
    }
    aboveOne.warn(log, "n-gram", "in " + name + " with a probability above 1, used as written");
    if (!misplaced.isEmpty()) {
      log.note(
          name
              + ": left out "
              + Decimals.counted(misplaced.count(), "n-gram")
              + " that no sentence can have: "
              + misplaced.examples());
    }
  }

  private void readMark() {
    if (order > 0 && ArpaHeader.isMark(line, "\\end\\")) {
      ended = true;
      sawEnd = true;
      return;
    }
    Matcher section = SECTION.matcher(line.line().strip());
    int next = section.matches() ? Integer.parseInt(section.group(1)) : 0;
    if (next <= order) {
      throw line.error(
          "expected \\"
              + (order + 1)
              + "-grams:"
              + (order > 0 ? " or \\end\\" : "")
              + ", found "
              + Failures.quote(line.line()));
    } else if (next > declared.length) {
      throw line.error("the header has no count for the " + next + "-grams that start here");
    }
    order = next;
  }

  private void readNgram(Batch batch) {
    int fields = line.fieldCount();
    if (fields == 1 && line.line().isBlank()) {
      return; // A page break, since an n-gram has two fields or more.
    } else if (!line.isTerminated()) {
      throw line.error("the file ends inside an n-gram, without \\end\\; it is truncated");
    } else if (fields <= order || fields > order + 2) {
      throw line.error(
          "expected a log probability, "
              + Decimals.counted(order, "word")
              + " and perhaps a back-off weight, found "
              + Failures.quote(line.line()));
    }
    found[order - 1]++;
    float cost = cost(0, "a log probability");
    float backoffCost =
        fields > order + 1 ? cost(order + 1, "a back-off weight or the end of the line") : 0;
    boolean possible = true;
    for (int i = 0; i < order; i++) {
      int wordId = wordIds.idOf(line, i + 1);
      batch.wordIds[batch.size * order + i] = wordId;
      possible &= wordId >= ModelWords.FIRST_WORD || isInPlace(wordId, i);
    }
    if (!possible) {
      misplaced.add(quotedNgram());
      return;
    } else if (cost < 0) {
      aboveOne.add(quotedNgram());
    }
    batch.costs[batch.size] = cost;
    // Nothing backs off from the top order, whatever weight the file gives it.
    batch.backoffCosts[batch.size++] = order == declared.length ? 0 : backoffCost;
  }

  private boolean isInPlace(int mark, int position) {
    return mark == ModelWords.SENTENCE_START
        ? position == 0
        : mark == ModelWords.SENTENCE_END && position == order - 1;
  }

  private float cost(int field, String what) {
    float cost = (float) (line.number(field, what) * NgramTable.COST_PER_LOG10);
    if (cost == Float.NEGATIVE_INFINITY) {
      throw line.expected(what, field);
    }
    return cost;
  }

  private String quotedNgram() {
    return Failures.quote(String.join(" ", line.fields(1).subList(0, order)));
  }

  private void checkWhole() {
    for (int i = order - 1; i < declared.length; i++) {
      if (found[i] < declared[i]) {
        throw line.error("the file is truncated: it ends without \\end\\, and " + countMismatch(i));
      }
    }
  }

  private String countMismatch(int index) {
    return "the header counts "
        + Decimals.counted(declared[index], (index + 1) + "-gram")
        + ", but the file has "
        + Decimals.grouped(found[index]);
  }
}
