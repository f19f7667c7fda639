package io.relattice.internal.rescore;

import io.relattice.internal.capability.Normalizing;
import io.relattice.internal.rules.Rewrites;
import io.relattice.internal.rules.Rule;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.Spaces;
import io.relattice.internal.words.WordExpansion;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Applies the rules that people wrote to words as they are written. Such a rule is a side path of
 * the lattice wherever the words are exactly its source. Here it is also applied to the chosen
 * words where they differ from that in letter case or punctuation, or lie inside text without
 * spaces. Immutable.
 */
final class TypedRules {
  /** Tokens, each with the old tokens {@code [from, to)} that it stands for. */
  record Applied(List<TokenWriter.Token> tokens, List<FiredRule> firings) {}

  /** A word in capitals that is no longer, such as US, is another word than in small letters. */
  private static final int LONGEST_ACRONYM = 3;

  private static final int SHORTEST_PART = 5;
  private static final String POSSESSIVE = "'s";

  private record Typed(
      FiredRule rule,
      List<String> source,
      List<String> target,
      List<String> loose,
      boolean atStart,
      boolean atEnd) {}

  private record Match(Typed typed, int from, int to) {}

  private final Map<String, List<Typed>> byFirstWord = new HashMap<>();
  private final Map<String, Set<List<String>>> targetsByWord = new HashMap<>();
  private final Set<String> marks = new HashSet<>();
  private final Normalization ofLattice;
  private final WritingStyle style;

  /** {@code ofLattice} gave the words that the side paths were found in. */
  TypedRules(List<WeightedModel> models, Normalization ofLattice, Vocabulary words) {
    this.ofLattice = ofLattice;
    style =
        new WritingStyle(
            Normalization.LOOSE,
            TypedRules::looseWords,
            new WordExpansion(words, word -> new int[0]),
            Map.of(),
            Map.of());
    for (WeightedModel model : models) {
      if (model.model() instanceof Normalizing own && own.normalization().isNone()) {
        RewriteStage.rewritesOf(model).ifPresent(rewrites -> add(rewrites, model.weight()));
      }
    }
    byFirstWord
        .values()
        .forEach(rivals -> rivals.sort(Comparator.comparingInt(typed -> -typed.loose.size())));
  }

  /**
   * Whether the token is a mark that a rule writes, with any that the words which it replaced had.
   */
  boolean writesMark(String token) {
    return token.matches("[,.;:?!][,.]?") && marks.contains(token.substring(0, 1));
  }

  boolean isEmpty() {
    return byFirstWord.isEmpty();
  }

  /**
   * The words of a token without case and punctuation, where each letter of a script without spaces
   * is one.
   */
  static List<String> looseWords(String token) {
    List<String> words = new ArrayList<>();
    for (String word : Normalization.LOOSE.words(token)) {
      int from = 0;
      for (int at = 0; at < word.length(); ) {
        int letter = word.codePointAt(at);
        int next = at + Character.charCount(letter);
        if (Spaces.isOfUnspacedScript(letter)) {
          words.add(word.substring(from, at));
          words.add(word.substring(at, next));
          from = next;
        }
        at = next;
      }
      words.add(word.substring(from));
    }
    words.removeIf(String::isEmpty);
    return words;
  }

  /** Empty if no rule applies. */
  Optional<Applied> apply(List<String> tokens) {
    Heard heard = new Heard(tokens);
    List<Match> matches = new ArrayList<>();
    for (int at = 0; at < heard.words.size(); at++) {
      Optional<Match> match = heard.matchAt(at);
      match.ifPresent(matches::add);
      at = match.isPresent() ? match.get().to - 1 : at;
    }
    return matches.isEmpty() ? Optional.empty() : Optional.of(heard.rewrite(matches));
  }

  private void add(Rewrites rewrites, double weight) {
    Vocabulary words = rewrites.rules().words();
    List<Rule> rules = rewrites.rules().rules();
    for (int index = 0; index < rules.size(); index++) {
      Rule rule = rules.get(index);
      if (rule.isCounted() || weight * rewrites.ruleWeight(index) >= 0) {
        continue;
      }
      List<String> source = words.words(Rule.withoutMarks(rule.source()));
      List<String> target = words.words(Rule.withoutMarks(rule.target()));
      List<String> loose = source.stream().flatMap(word -> looseWords(word).stream()).toList();
      if (!loose.isEmpty() && !source.equals(target)) {
        FiredRule fired = new FiredRule(rule, words);
        boolean atStart = rule.source()[0] == ModelWords.SENTENCE_START;
        boolean atEnd = rule.source()[rule.source().length - 1] == ModelWords.SENTENCE_END;
        index(new Typed(fired, source, target, loose, atStart, atEnd));
        if (!target.isEmpty()
            && isLongEnoughForPart(loose)
            && !Punctuation.endsInMark(source.get(source.size() - 1))) {
          index(
              new Typed(
                  fired,
                  withEnding(source),
                  withEnding(target),
                  withEnding(loose),
                  atStart,
                  false));
        }
      }
      if (target.size() == 1 && !loose.isEmpty() && Punctuation.bare(target.get(0)).isEmpty()) {
        marks.add(target.get(0));
      }
      List<String> bare = target.stream().map(Punctuation::bare).toList();
      bare.forEach(
          word -> targetsByWord.computeIfAbsent(word, unused -> new HashSet<>()).add(bare));
    }
  }

  private void index(Typed typed) {
    byFirstWord.computeIfAbsent(typed.loose.get(0), unused -> new ArrayList<>()).add(typed);
  }

  private static boolean isLongEnoughForPart(List<String> loose) {
    return String.join("", loose).length() >= SHORTEST_PART;
  }

  private static List<String> withEnding(List<String> words) {
    List<String> owning = new ArrayList<>(words);
    owning.set(owning.size() - 1, owning.get(owning.size() - 1) + POSSESSIVE);
    return owning;
  }

  /** The tokens of one hypothesis, and their loose words. */
  private final class Heard {
    private final List<String> tokens;
    private final List<String> bare;
    private final List<String> words = new ArrayList<>();
    private final IntArrayList tokenOfWord = new IntArrayList();
    private final boolean isUnspaced;

    Heard(List<String> tokens) {
      this.tokens = tokens;
      bare = tokens.stream().map(Punctuation::bare).toList();
      for (int token = 0; token < tokens.size(); token++) {
        for (String word : looseWords(tokens.get(token))) {
          words.add(word);
          tokenOfWord.add(token);
        }
      }
      // Where a recognizer parts Chinese into words, a rule must not match inside one.
      isUnspaced =
          IntStream.range(1, tokens.size())
                  .noneMatch(
                      i ->
                          Spaces.unspacedWords(tokens.get(i - 1)) > 0
                              && Spaces.unspacedWords(tokens.get(i)) > 0)
              || tokens.stream()
                  .anyMatch(
                      token ->
                          Spaces.isPhrase(token)
                              || (Spaces.unspacedWords(token) > 0
                                  && Punctuation.endsInMark(token)));
    }

    /** The longest rule, and of equally long ones that in the letter case of the text. */
    Optional<Match> matchAt(int from) {
      return byFirstWord.getOrDefault(words.get(from), List.of()).stream()
          .map(typed -> new Match(typed, from, from + typed.loose.size()))
          .filter(
              match ->
                  match.to <= words.size()
                      && words.subList(from, match.to).equals(match.typed.loose)
                      && fitsItsPlace(match))
          .min(
              Comparator.<Match>comparingInt(match -> -match.to)
                  .thenComparing(match -> !hasItsCase(match)))
          .filter(match -> !wasSidePath(match) && !isTargetAlready(match));
    }

    private boolean fitsItsPlace(Match match) {
      Typed typed = match.typed;
      List<String> own = tokensOf(match);
      String first = typed.source.get(0);
      String last = typed.source.get(typed.source.size() - 1);
      boolean crossesMark =
          own.subList(0, own.size() - 1).stream()
                  .anyMatch(token -> Punctuation.endsInMark(token) && !token.endsWith("-"))
              && typed.source.subList(0, typed.source.size() - 1).stream()
                  .noneMatch(Punctuation::endsInMark);
      boolean isAcronym =
          typed.source.stream()
                  .map(Punctuation::bare)
                  .anyMatch(word -> word.matches("\\p{Lu}{2," + LONGEST_ACRONYM + "}"))
              && typed.source.size() == 1;
      return isBoundary(match.from, typed)
          && isBoundary(match.to, typed)
          && (!typed.atStart || match.from == 0)
          && (!typed.atEnd || match.to == words.size())
          && !crossesMark
          && (!isAcronym || hasItsCase(match))
          && Punctuation.leading(own.get(0)).endsWith(Punctuation.leading(first))
          && Punctuation.trailing(own.get(own.size() - 1)).startsWith(Punctuation.trailing(last));
    }

    private boolean isBoundary(int at, Typed typed) {
      return at == 0
          || at == words.size()
          || tokenOfWord.getInt(at - 1) != tokenOfWord.getInt(at)
          || (isUnspaced && Spaces.unspacedWords(words.get(at - 1) + words.get(at)) > 0)
          // A short word may be a mere part of a compound, as in "uh-huh" or "X-ray".
          || (Spaces.unspacedWords(tokens.get(tokenOfWord.getInt(at))) == 0
              && isLongEnoughForPart(typed.loose)
              && !typed.target.isEmpty());
    }

    private boolean hasItsCase(Match match) {
      return String.join(" ", tokensOf(match)).contains(String.join(" ", match.typed.source));
    }

    /** Then the models have weighed the rule already. */
    private boolean wasSidePath(Match match) {
      return match
              .typed
              .rule
              .words()
              .words(Rule.withoutMarks(match.typed.rule.rule().source()))
              .equals(match.typed.source)
          && Collections.indexOfSubList(
                  tokensOf(match).stream()
                      .flatMap(token -> ofLattice.words(token).stream())
                      .toList(),
                  match.typed.source)
              >= 0;
    }

    /** What a rule writes is right, and so is not rewritten. */
    private boolean isTargetAlready(Match match) {
      int first = tokenOfWord.getInt(match.from);
      int last = tokenOfWord.getInt(match.to - 1);
      for (List<String> target : targetsByWord.getOrDefault(bare.get(first), Set.of())) {
        for (int start = Math.max(0, last + 1 - target.size());
            start <= first && start + target.size() <= bare.size();
            start++) {
          if (bare.subList(start, start + target.size()).equals(target)) {
            return true;
          }
        }
      }
      return Spaces.unspacedWords(words.get(match.from)) > 0 && isInsideOwnTarget(match);
    }

    private boolean isInsideOwnTarget(Match match) {
      List<String> target =
          match.typed.target.stream().flatMap(word -> looseWords(word).stream()).toList();
      int start = match.from - Collections.indexOfSubList(target, match.typed.loose);
      return start <= match.from
          && start >= 0
          && start + target.size() <= words.size()
          && words.subList(start, start + target.size()).equals(target);
    }

    private List<String> tokensOf(Match match) {
      return tokens.subList(tokenOfWord.getInt(match.from), tokenOfWord.getInt(match.to - 1) + 1);
    }

    Applied rewrite(List<Match> matches) {
      List<String> heard = new ArrayList<>(tokens);
      List<String> result = new ArrayList<>();
      IntArrayList firstTokens = new IntArrayList();
      IntArrayList lastTokens = new IntArrayList();
      int[] places = new int[words.size()];
      int[] starts = new int[words.size()];
      Iterator<Match> remaining = matches.iterator();
      Match match = remaining.next();
      for (int at = 0; at < words.size(); at++) {
        match = at >= match.to && remaining.hasNext() ? remaining.next() : match;
        List<String> source = match.typed.source;
        List<String> target = match.typed.target;
        int left =
            (int)
                IntStream.range(0, Math.min(source.size(), target.size()))
                    .takeWhile(i -> source.get(i).equals(target.get(i)))
                    .count();
        left = Math.min(left, source.size() - 1);
        int from =
            match.from
                + source.subList(0, left).stream().mapToInt(word -> looseWords(word).size()).sum();
        boolean isKept = at < from || at >= match.to;
        places[at] = isKept ? result.size() : -1;
        starts[at] = isKept || at == from ? result.size() : -1;
        for (String word :
            isKept
                ? List.of(words.get(at))
                : at == from ? target.subList(left, target.size()) : List.<String>of()) {
          result.add(word);
          firstTokens.add(tokenOfWord.getInt(at));
          lastTokens.add(tokenOfWord.getInt(isKept ? at : match.to - 1));
        }
        if (!isKept && at == from) {
          dropMarksOfSource(match, left == 0, heard);
        }
      }
      List<TokenWriter.Token> written = new ArrayList<>();
      for (TokenWriter.Token token : new TokenWriter(style, heard, result).write(places, starts)) {
        int before = written.isEmpty() ? 0 : written.get(written.size() - 1).to();
        written.add(
            token.from() == token.to()
                ? new TokenWriter.Token(token.text(), before, before)
                : new TokenWriter.Token(
                    token.text(),
                    firstTokens.getInt(token.from()),
                    lastTokens.getInt(token.to() - 1) + 1));
      }
      return new Applied(written, matches.stream().map(each -> each.typed.rule).toList());
    }

    /** The stop of "dr. => doctor" goes with its word. */
    private void dropMarksOfSource(Match match, boolean fromStart, List<String> heard) {
      List<String> source = match.typed.source;
      int first = tokenOfWord.getInt(match.from);
      int last = tokenOfWord.getInt(match.to - 1);
      String trailing = Punctuation.trailing(source.get(source.size() - 1));
      String token = heard.get(last);
      int end = token.length() - Punctuation.trailing(token).length();
      heard.set(last, token.substring(0, end) + token.substring(end + trailing.length()));
      String leading = fromStart ? Punctuation.leading(source.get(0)) : "";
      token = heard.get(first);
      int start = Punctuation.leading(token).length();
      heard.set(
          first,
          token.substring(0, Math.max(0, start - leading.length())) + token.substring(start));
    }
  }
}
