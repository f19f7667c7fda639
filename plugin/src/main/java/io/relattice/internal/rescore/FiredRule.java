package io.relattice.internal.rescore;

import io.relattice.internal.rules.Rule;
import io.relattice.internal.words.Punctuation;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A rule that was applied, with the words that spell it.
 *
 * @param isName whether it stands for the match of a name
 */
record FiredRule(Rule rule, Vocabulary words, boolean isName) {
  FiredRule(Rule rule, Vocabulary words) {
    this(rule, words, false);
  }

  /** As the cause of a change. */
  String describe() {
    return isName
        ? "the listed name " + Punctuation.bare(String.join(" ", words.words(rule.target())))
        : "rule " + rule.spell(words);
  }

  /** The loose words that it takes out or puts in. */
  Set<String> changedWords() {
    int left = rule.leftContext();
    int right = rule.rightContext();
    return Stream.of(rule.source(), rule.target())
        .flatMap(side -> words.words(Arrays.copyOfRange(side, left, side.length - right)).stream())
        .flatMap(word -> TypedRules.looseWords(word).stream())
        .collect(Collectors.toSet());
  }
}
