package io.relattice.internal.habits;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.align.WindowedAlignment;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;

/**
 * Finds {@link WritingHabits} by aligning a recognizer's words with references. Not thread-safe.
 */
public final class HabitCounter {
  private static final int LONGEST_PHRASE = 2;
  private static final int FEWEST_SPEAKERS = 2;

  /**
   * A mark is written only where a rule has dropped its words, so it needs less support than a
   * letter case.
   */
  private static final double MAJORITY_FOR_MARKS = 0.6;

  private static final double MAJORITY_FOR_CASES = 0.75;

  /** A phrase stands for a mark only if the references drop it this often. */
  private static final double LEAST_DROPPED = 0.4;

  /** A word with the marks around it, and whether it is the whole of its token. */
  private record Written(
      String loose,
      String bare,
      String before,
      String after,
      boolean isToken,
      boolean startsSentence) {}

  /** What was written in place of one thing, how often and by whom. */
  private static final class Votes {
    private final Map<String, Integer> counts = new TreeMap<>();
    private final Map<String, Set<String>> speakers = new HashMap<>();
    private int total;

    void add(String choice, String speaker) {
      counts.merge(choice, 1, Integer::sum);
      speakers.computeIfAbsent(choice, unused -> new HashSet<>()).add(speaker);
      total++;
    }

    /** The share is of one more vote than there are, so that a few decide nothing. */
    Optional<String> winner(double majority) {
      return counts.entrySet().stream()
          .filter(choice -> choice.getValue() > majority * (total + 1))
          .map(Map.Entry::getKey)
          .filter(choice -> speakers.getOrDefault(choice, Set.of()).size() >= FEWEST_SPEAKERS)
          .findFirst();
    }
  }

  private final Vocabulary words = new Vocabulary();
  private final Map<String, List<String>> looseWords = new HashMap<>();
  private final Map<String, Votes> cases = new LinkedHashMap<>();
  private final Map<List<String>, Votes> marks = new LinkedHashMap<>();
  private final Map<List<String>, Integer> heardPhrases = new HashMap<>();

  /** Takes the tokens of a recording and of its reference, both as they are written. */
  public void add(List<String> heardTokens, List<String> referenceTokens, String speaker) {
    List<Written> heard = wordsOf(heardTokens);
    List<Written> reference = wordsOf(referenceTokens);
    // Text in one case says nothing of names, and text in capitals must stay so.
    boolean tellsCase =
        has(referenceTokens, Character::isUpperCase)
            && has(referenceTokens, Character::isLowerCase)
            && has(heardTokens, Character::isLowerCase);
    boolean lacksCapitals = !has(heardTokens, Character::isUpperCase);
    int heardAt = 0;
    int referenceAt = 0;
    int heardFrom = 0;
    int referenceFrom = 0;
    for (Alignment.Step step : WindowedAlignment.of(idsOf(reference), idsOf(heard))) {
      if (step.isCorrect()) {
        if (referenceAt == referenceFrom) {
          sightDropped(heard.subList(heardFrom, heardAt), reference, referenceAt, speaker);
        }
        Written written = reference.get(referenceAt);
        if (tellsCase
            && written.isToken
            && !written.startsSentence
            && heard.get(heardAt).isToken
            && !isInHeadline(reference, referenceAt)) {
          cases
              .computeIfAbsent(heard.get(heardAt).bare, unused -> new Votes())
              .add(written.bare, speaker);
        }
        heardFrom = heardAt + 1;
        referenceFrom = referenceAt + 1;
      } else if (!step.isInsertion()
          && tellsCase
          && lacksCapitals
          && reference.get(referenceAt).isToken
          && !reference.get(referenceAt).startsSentence) {
        // A rule may put this word in, and then in small letters like all the others.
        String written = reference.get(referenceAt).bare;
        cases
            .computeIfAbsent(written.toLowerCase(Locale.ROOT), unused -> new Votes())
            .add(written, speaker);
      }
      heardAt += step.isDeletion() ? 0 : 1;
      referenceAt += step.isInsertion() ? 0 : 1;
    }
    if (referenceAt == referenceFrom) {
      sightDropped(heard.subList(heardFrom, heardAt), reference, referenceAt, speaker);
    }
    for (int length = 1; length <= LONGEST_PHRASE; length++) {
      for (int start = 0; start + length <= heard.size(); start++) {
        heardPhrases.merge(phrase(heard.subList(start, start + length)), 1, Integer::sum);
      }
    }
  }

  /** Those that the normalization hides from the models, the commonest first. */
  public WritingHabits habits(Normalization normalization) {
    WritingHabits habits = new WritingHabits(new LinkedHashMap<>(), new LinkedHashMap<>());
    if (normalization.fold()) {
      commonestFirst(
          cases,
          (heard, votes) ->
              votes
                  .winner(MAJORITY_FOR_CASES)
                  .filter(written -> !written.equals(heard))
                  .ifPresent(written -> habits.cases().put(heard, written)));
    }
    if (normalization.stripPunctuation()) {
      commonestFirst(
          marks,
          (phrase, votes) ->
              votes
                  .winner(MAJORITY_FOR_MARKS)
                  .filter(
                      mark ->
                          !mark.isEmpty()
                              && votes.total
                                  >= LEAST_DROPPED * heardPhrases.getOrDefault(phrase, 0))
                  .ifPresent(mark -> habits.marks().put(phrase, mark)));
    }
    return habits;
  }

  private static <K> void commonestFirst(Map<K, Votes> all, BiConsumer<K, Votes> action) {
    all.entrySet().stream()
        .sorted(Comparator.comparingInt(entry -> -entry.getValue().total))
        .forEach(entry -> action.accept(entry.getKey(), entry.getValue()));
  }

  /** Notes the mark that the reference has before its word {@code at}, in place of some words. */
  private void sightDropped(
      List<Written> dropped, List<Written> reference, int at, String speaker) {
    if (dropped.isEmpty() || dropped.size() > LONGEST_PHRASE || at == 0) {
      return;
    }
    String opening = at < reference.size() ? reference.get(at).before : "";
    String mark = Punctuation.opens(opening) ? opening : reference.get(at - 1).after;
    marks.computeIfAbsent(phrase(dropped), unused -> new Votes()).add(mark, speaker);
  }

  private List<Written> wordsOf(List<String> tokens) {
    List<Written> all = new ArrayList<>();
    for (int i = 0; i < tokens.size(); i++) {
      String token = tokens.get(i);
      List<String> own = looseWords.computeIfAbsent(token, Normalization.LOOSE::words);
      boolean isMarkNext = i + 1 < tokens.size() && Punctuation.bare(tokens.get(i + 1)).isEmpty();
      String after = Punctuation.trailing(token) + (isMarkNext ? tokens.get(i + 1) : "");
      for (int word = 0; word < own.size(); word++) {
        all.add(
            new Written(
                own.get(word),
                Punctuation.bare(token),
                word == 0 ? Punctuation.leading(token) : "",
                word == own.size() - 1 ? after : "",
                own.size() == 1,
                all.isEmpty() || Punctuation.endsSentence(tokens.get(Math.max(0, i - 1)))));
      }
    }
    return all;
  }

  /** Among other words in capitals, a word's own case cannot be seen. */
  private static boolean isInHeadline(List<Written> words, int at) {
    return isInCapitals(words, at) && (isInCapitals(words, at - 1) || isInCapitals(words, at + 1));
  }

  private static boolean isInCapitals(List<Written> words, int at) {
    return at >= 0
        && at < words.size()
        && words.get(at).bare.codePoints().filter(Character::isUpperCase).count() > 1
        && words.get(at).bare.codePoints().noneMatch(Character::isLowerCase);
  }

  private int[] idsOf(List<Written> all) {
    return all.stream().mapToInt(word -> words.add(word.loose)).toArray();
  }

  private static List<String> phrase(List<Written> some) {
    return some.stream().map(Written::loose).toList();
  }

  private static boolean has(List<String> tokens, IntPredicate letter) {
    return tokens.stream().flatMapToInt(String::codePoints).anyMatch(letter);
  }
}
