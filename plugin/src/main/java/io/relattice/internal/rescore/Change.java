package io.relattice.internal.rescore;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.align.Letters;
import io.relattice.internal.format.TimedText;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.recording.WordEdit;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A change that the second pass made to a recording's words.
 *
 * @param from the first word that goes, among {@link Rescored#heardWordIds}
 * @param to the word after the last that goes; the same as {@code from} for an insertion
 * @param leadsNext whether inserted words belong with the word after them, and not with the one
 *     before
 * @param cause in words
 */
public record Change(int from, int to, List<String> words, boolean leadsNext, String cause) {
  /** No learned rule takes out more words. */
  private static final int LONGEST_SOURCE = 4;

  private static final int MOST_COMPARED = 40;

  private static final String WRITING = "letter case or punctuation";

  Change after(int heardWords) {
    return new Change(from + heardWords, to + heardWords, words, leadsNext, cause);
  }

  /**
   * The changes from one segment's words to others. A word that only changes its writing is a
   * change of its own, and so keeps its time.
   */
  static List<Change> between(
      List<String> heard, List<String> chosen, List<FiredRule> firings, Segment segment) {
    if (heard.equals(chosen)) {
      return List.of();
    }
    int[] places = placesOf(heard, chosen);
    List<Change> changes = new ArrayList<>();
    for (int at = 0, from = 0, first = 0; at <= heard.size(); at++) {
      int place = at < heard.size() ? places[at] : chosen.size();
      if (place < 0) {
        continue;
      } else if (at > from || place > first) {
        for (int end = from + 1; end < at; end++) {
          // What a rule deleted beside a rewritten word is a change of its own, and gives that no
          // time.
          boolean meetsDeletion =
              place > first
                  && (isDeleted(heard.subList(from, end), firings)
                      || isDeleted(heard.subList(end, at), firings));
          if (meetsDeletion
              || (Punctuation.endsSentence(heard.get(end - 1)) && !segment.isTidied())) {
            int count =
                !meetsDeletion
                    ? shareOf(
                        heard.subList(from, end),
                        heard.subList(end, at),
                        chosen.subList(first, place))
                    : isDeleted(heard.subList(from, end), firings) ? 0 : place - first;
            changes.add(
                new Change(
                    from,
                    end,
                    chosen.subList(first, first + count),
                    false,
                    causeOf(
                        heard.subList(from, end),
                        chosen.subList(first, first + count),
                        firings,
                        segment)));
            from = end;
            first += count;
          }
        }
        boolean leadsNext =
            at < heard.size() && (from == 0 || Punctuation.endsSentence(heard.get(from - 1)));
        changes.add(
            new Change(
                from,
                at,
                chosen.subList(first, place),
                leadsNext,
                causeOf(heard.subList(from, at), chosen.subList(first, place), firings, segment)));
      }
      if (at < heard.size() && !heard.get(at).equals(chosen.get(place))) {
        String rules =
            rulesFor(
                List.of(heard.get(at)),
                List.of(),
                firings.stream().filter(rule -> !rule.rule().isCounted()).toList());
        changes.add(
            new Change(
                at, at + 1, List.of(chosen.get(place)), false, rules.isEmpty() ? WRITING : rules));
      }
      from = at + 1;
      first = place + 1;
    }
    return changes;
  }

  /** Whether it only changes how a word is written. */
  public boolean isOfWriting() {
    return cause.equals(WRITING);
  }

  /** The changes as edits of the source's segments. */
  public static List<WordEdit> inSource(List<Change> changes, Recording recording) {
    int[] ends =
        recording.segments().stream()
            .mapToInt(segment -> segment.bestWordIds(recording.acousticScale()).length)
            .toArray();
    Arrays.parallelPrefix(ends, Integer::sum);
    List<String> heard =
        changes.isEmpty() ? List.of() : recording.words().words(recording.heardWordIds());
    List<WordEdit> edits = new ArrayList<>();
    int segment = 0;
    for (Change change : changes) {
      boolean follows = change.from == change.to && !change.leadsNext;
      int at = change.from;
      List<String> left = change.words;
      do {
        while (segment + 1 < ends.length && ends[segment] < (follows ? at : at + 1)) {
          segment++;
        }
        int start = segment == 0 ? 0 : ends[segment - 1];
        int end = Math.min(change.to, ends[segment]);
        int count =
            end == change.to
                ? left.size()
                : shareOf(heard.subList(at, end), heard.subList(end, change.to), left);
        edits.add(new WordEdit(segment, at - start, end - start, left.subList(0, count)));
        left = left.subList(count, left.size());
        at = end;
      } while (at < change.to);
    }
    return edits;
  }

  /**
   * How many of some new words stand for the first of two stretches of old ones, going by their
   * letters. A word that is made of both goes to the first.
   */
  private static int shareOf(List<String> first, List<String> second, List<String> words) {
    int best = Math.min(first.size(), words.size());
    if (words.isEmpty() || first.size() + second.size() + words.size() > MOST_COMPARED) {
      return best;
    }
    IntToLongFunction distance =
        count ->
            distance(first, words.subList(0, count))
                + distance(second, words.subList(count, words.size()));
    int closest =
        IntStream.iterate(words.size(), count -> count - 1)
            .limit(words.size() + 1L)
            .boxed()
            .min(Comparator.comparingLong(distance::applyAsLong))
            .orElseThrow();
    long asOne = distance(Stream.concat(first.stream(), second.stream()).toList(), words);
    return distance.applyAsLong(closest) < distance.applyAsLong(best)
            && distance.applyAsLong(closest) <= asOne + 1
        ? closest
        : best;
  }

  private static long distance(List<String> one, List<String> other) {
    return Letters.distance(
        TimedText.lettersOf(String.join("", one)), TimedText.lettersOf(String.join("", other)));
  }

  private static boolean isDeleted(List<String> tokens, List<FiredRule> firings) {
    return tokens.size() <= LONGEST_SOURCE
        && firings.stream()
            .anyMatch(
                fired ->
                    fired.rule().onlyDeletes()
                        && fired
                            .changedWords()
                            .equals(
                                tokens.stream()
                                    .flatMap(token -> TypedRules.looseWords(token).stream())
                                    .collect(Collectors.toSet())));
  }

  /** Aligned from the end, so that of equal words the first stays, as it does in a loop. */
  private static int[] placesOf(List<String> heard, List<String> chosen) {
    Vocabulary keys = new Vocabulary();
    ToIntFunction<String> key =
        token -> keys.add("=" + String.join(" ", Normalization.LOOSE.words(token)));
    int[] places = new int[heard.size()];
    int at = heard.size();
    int place = chosen.size();
    for (Alignment.Step step :
        Alignment.asSclite(
            IntArrays.reverse(heard.stream().mapToInt(key).toArray()),
            IntArrays.reverse(chosen.stream().mapToInt(key).toArray()))) {
      place -= step.isDeletion() ? 0 : 1;
      if (!step.isInsertion()) {
        places[--at] = step.isCorrect() ? place : -1;
      }
    }
    return places;
  }

  private static String causeOf(
      List<String> before, List<String> after, List<FiredRule> firings, Segment segment) {
    String rules = rulesFor(before, after, firings);
    int lost = String.join(" ", before).length() - String.join(" ", after).length();
    String joined = String.join("", before.stream().map(Punctuation::bare).toList());
    if (segment.isTidied()
        && before.size() > 1
        && after.size() == 1
        && Punctuation.bare(after.get(0)).equalsIgnoreCase(joined)
        && joined.length() == before.size()) {
      return "letters that were spelled out";
    }
    boolean hasDigit = after.stream().anyMatch(word -> word.chars().anyMatch(Character::isDigit));
    if (segment.isTidied()
        && rules.isEmpty()
        && (hasDigit || (after.isEmpty() && !segment.endedLoop() && segment.votes() == null))) {
      return "a number in digits";
    } else if (segment.endedLoop()
        && lost > 0
        && (rules.isEmpty() || before.size() - after.size() > LONGEST_SOURCE)) {
      return "a loop of the recognizer";
    }
    return !rules.isEmpty()
        ? rules
        : segment.votes() != null
            ? "the votes of the recognizers"
            : "another of the recognizer's hypotheses";
  }

  /** The rules whose words are among those that came or went. */
  private static String rulesFor(List<String> before, List<String> after, List<FiredRule> firings) {
    Set<String> words =
        Stream.concat(before.stream(), after.stream())
            .flatMap(
                token -> Stream.concat(Stream.of(token), TypedRules.looseWords(token).stream()))
            .collect(Collectors.toSet());
    List<FiredRule> within =
        firings.stream().filter(rule -> words.containsAll(rule.changedWords())).toList();
    return (within.isEmpty()
            ? firings.stream().filter(rule -> !Collections.disjoint(words, rule.changedWords()))
            : within.stream())
        .map(FiredRule::describe)
        .distinct()
        .collect(Collectors.joining("; "));
  }
}
