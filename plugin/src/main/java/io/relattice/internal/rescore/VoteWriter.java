package io.relattice.internal.rescore;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.combine.WordSplitter;
import io.relattice.internal.votes.Ballot;
import io.relattice.internal.words.Folding;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.WordExpansion;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes the words that several recognizers chose with the punctuation and the capitals of the one
 * that gives the layout.
 */
final class VoteWriter {
  private static final int LONGEST_JOINED = 4;

  private final Ballot ballot;
  private final WritingStyle style;
  private final List<String> layout;

  /** {@code rewriting} is the style of the words that rewrites apply to, if there are any. */
  VoteWriter(
      Ballot ballot, List<String> layout, Vocabulary words, @Nullable WritingStyle rewriting) {
    this.ballot = ballot;
    this.layout = layout;
    Normalization normalization =
        rewriting == null
            ? Normalization.LOOSE
            : Normalization.LOOSE.and(rewriting.normalization());
    Function<String, List<String>> split =
        token -> WordSplitter.byLetters(normalization.words(token));
    style =
        new WritingStyle(
            normalization,
            split,
            WordExpansion.of(words, split, words::add),
            rewriting == null ? Map.of() : rewriting.forms(),
            rewriting == null ? Map.of() : rewriting.marks());
  }

  List<TokenWriter.Token> write(List<String> chosen) {
    Vocabulary keys = new Vocabulary();
    List<String> heard =
        layout.stream().flatMap(token -> style.split().apply(token).stream()).toList();
    int[] places = new int[heard.size()];
    int[] starts = new int[heard.size()];
    int position = 0;
    int next = 0;
    boolean followsSubstitution = false;
    for (Alignment.Step step :
        Alignment.of(
            heard.stream().mapToInt(keys::add).toArray(),
            chosen.stream().map(Folding::fold).mapToInt(keys::add).toArray())) {
      boolean isSubstitution = !step.isCorrect() && !step.isInsertion() && !step.isDeletion();
      if (!step.isInsertion()) {
        places[position] = step.isCorrect() ? next : -1;
        // Each of two words that change keeps its own marks.
        starts[position++] =
            step.isCorrect() || (isSubstitution && followsSubstitution) ? next : -1;
      }
      followsSubstitution = isSubstitution;
      next += step.isDeletion() ? 0 : 1;
    }
    Set<String> ownForms =
        layout.stream()
            .flatMap(token -> Normalization.NONE.withStripPunctuation(true).words(token).stream())
            .collect(Collectors.toSet());
    List<String> words = new ArrayList<>(chosen);
    BitSet kept = new BitSet();
    for (int i = 0; i < places.length; i++) {
      // A listed name may differ from the recognizer's word only in its capitals.
      boolean isRecased =
          places[i] >= 0
              && hasCapital(words.get(places[i]))
              && !ownForms.contains(words.get(places[i]))
              && !words.get(places[i]).equals(ballot.electorate().forms().get(heard.get(i)));
      places[i] = isRecased ? -1 : places[i];
      kept.set(Math.max(0, places[i]), places[i] >= 0 || kept.get(0));
    }
    for (int place = kept.nextClearBit(0);
        place < words.size();
        place = kept.nextClearBit(place + 1)) {
      String word = words.get(place);
      words.set(
          place, hasCapital(word) ? word : ballot.electorate().forms().getOrDefault(word, word));
    }
    List<TokenWriter.Token> tokens =
        new ArrayList<>(new TokenWriter(style, layout, words).write(places, starts));
    joinHyphenated(tokens, chosen, kept);
    mendSentenceEdges(tokens, kept);
    return tokens;
  }

  /** New words that a recognizer wrote as one token become that again. */
  private void joinHyphenated(List<TokenWriter.Token> tokens, List<String> chosen, BitSet kept) {
    for (int first = 0; first < tokens.size(); first++) {
      for (int last = Math.min(tokens.size(), first + LONGEST_JOINED) - 1; last > first; last--) {
        TokenWriter.Token start = tokens.get(first);
        TokenWriter.Token end = tokens.get(last);
        if (end.to() - start.from() != last + 1 - first
            || kept.get(start.from(), end.to()).cardinality() > 0) {
          continue;
        }
        String form =
            ballot
                .electorate()
                .forms()
                .get(Folding.fold(String.join(" ", chosen.subList(start.from(), end.to()))));
        if (form != null) {
          String text = hasCapital(start.text()) ? TokenWriter.withCapital(form) : form;
          tokens.subList(first, last + 1).clear();
          tokens.add(
              first,
              new TokenWriter.Token(
                  Punctuation.leading(start.text()) + text + Punctuation.trailing(end.text()),
                  start.from(),
                  end.to()));
          break;
        }
      }
    }
  }

  /** Words that come before a sentence take its capital, and those after the last one its stop. */
  private void mendSentenceEdges(List<TokenWriter.Token> tokens, BitSet kept) {
    for (int from = 0, to = 0; from < tokens.size(); from = ++to) {
      while (to < tokens.size()
          && kept.get(tokens.get(to).from(), tokens.get(to).to()).isEmpty()
          && tokens.get(to).to() > tokens.get(to).from()) {
        to++;
      }
      if (to == from
          || !(from == 0
              ? ballot.startsSentence()
              : Punctuation.endsSentence(tokens.get(from - 1).text()))) {
        continue;
      }
      String first = tokens.get(from).text();
      if (to < tokens.size() && !hasCapital(first) && hasCapital(tokens.get(to).text())) {
        setText(tokens, from, TokenWriter.withCapital(first));
        String next = tokens.get(to).text();
        String form = ballot.electorate().forms().get(Folding.fold(Punctuation.bare(next)));
        boolean isSmall =
            form != null
                && !hasCapital(form)
                && !Punctuation.endsSentence(tokens.get(to - 1).text());
        setText(tokens, to, isSmall ? next.toLowerCase(Locale.ROOT) : next);
      } else if (to == tokens.size()
          && from > 0
          && !hasCapital(first)
          && !Punctuation.endsInMark(tokens.get(to - 1).text())) {
        String before = tokens.get(from - 1).text();
        String marks = Punctuation.trailing(before);
        setText(tokens, from - 1, before.substring(0, before.length() - marks.length()));
        setText(tokens, to - 1, tokens.get(to - 1).text() + marks);
      }
    }
  }

  private static void setText(List<TokenWriter.Token> tokens, int index, String text) {
    tokens.set(
        index, new TokenWriter.Token(text, tokens.get(index).from(), tokens.get(index).to()));
  }

  private static boolean hasCapital(String word) {
    return word.codePoints().anyMatch(Character::isUpperCase);
  }
}
