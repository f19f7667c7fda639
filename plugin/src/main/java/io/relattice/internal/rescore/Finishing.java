package io.relattice.internal.rescore;

import io.relattice.internal.confusion.TimedWord;
import io.relattice.internal.habits.WritingHabits;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The last step of a second pass, on the chosen words as they are written. Thread-safe. */
final class Finishing {
  private final Vocabulary words;
  private final WritingHabits habits;
  private final TypedRules rules;

  Finishing(Vocabulary words, WritingHabits habits, TypedRules rules) {
    this.words = words;
    this.habits = habits;
    this.rules = rules;
  }

  /** {@code firings} hears of each rule that is applied. */
  int[] apply(int[] wordIds, Consumer<FiredRule> firings) {
    return isIdle()
        ? wordIds
        : tokens(wordIds, firings).stream()
            .map(TokenWriter.Token::text)
            .mapToInt(words::add)
            .toArray();
  }

  /**
   * New words share the time of those that they replace, and take the lowest of their confidences.
   */
  List<TimedWord> apply(List<TimedWord> timed, Consumer<FiredRule> firings) {
    if (isIdle()) {
      return timed;
    }
    List<TokenWriter.Token> tokens =
        tokens(timed.stream().mapToInt(TimedWord::wordId).toArray(), firings);
    List<TimedWord> finished = new ArrayList<>();
    for (int first = 0, next; first < tokens.size(); first = next) {
      int from = tokens.get(first).from();
      int to = tokens.get(first).to();
      for (next = first + 1; next < tokens.size() && tokens.get(next).from() < to; next++) {
        to = Math.max(to, tokens.get(next).to());
      }
      double end = to == 0 ? timed.get(0).start() : timed.get(to - 1).end();
      double start = from < to ? timed.get(from).start() : end;
      double confidence =
          timed.subList(from, to).stream().mapToDouble(TimedWord::confidence).min().orElse(1);
      for (int i = first; i < next; i++) {
        double step = (end - start) / (next - first);
        finished.add(
            new TimedWord(
                words.add(tokens.get(i).text()),
                start + (i - first) * step,
                i + 1 == next ? end : start + (i + 1 - first) * step,
                confidence));
      }
    }
    return finished;
  }

  private boolean isIdle() {
    return habits.cases().isEmpty() && rules.isEmpty();
  }

  private List<TokenWriter.Token> tokens(int[] wordIds, Consumer<FiredRule> firings) {
    List<String> cased = habits.inCase(words.words(wordIds));
    Optional<TypedRules.Applied> applied = rules.isEmpty() ? Optional.empty() : rules.apply(cased);
    applied.ifPresent(own -> own.firings().forEach(firings));
    return withMarksAttached(
        applied
            .map(TypedRules.Applied::tokens)
            .orElseGet(
                () ->
                    IntStream.range(0, cased.size())
                        .mapToObj(i -> new TokenWriter.Token(cased.get(i), i, i + 1))
                        .toList()));
  }

  /** A mark that a rule writes for its name, as in "comma => ,", belongs to the word before it. */
  private List<TokenWriter.Token> withMarksAttached(List<TokenWriter.Token> tokens) {
    List<TokenWriter.Token> attached = new ArrayList<>();
    for (TokenWriter.Token token : tokens) {
      if (!attached.isEmpty() && rules.writesMark(token.text())) {
        TokenWriter.Token last = attached.remove(attached.size() - 1);
        String bare = last.text().replaceFirst("[,.]$", "");
        attached.add(new TokenWriter.Token(bare + token.text().charAt(0), last.from(), last.to()));
      } else {
        attached.add(token);
      }
    }
    return attached;
  }
}
