package io.relattice.internal.rewrites;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.automaton.NgramTrie;
import io.relattice.internal.hash.PairIndex;
import io.relattice.internal.rules.Rule;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds candidates for rules in two passes over some hypotheses: one for their errors, and one for
 * how often each source was heard at all. A hypothesis counts with its posterior.
 */
final class RuleCounter {
  static final int FOLDS = 8;
  static final int LEAST_UTTERANCES = 2;

  // Context and sentence marks included.
  private static final int MOST_SOURCE_TOKENS = 4;
  private static final int MOST_TARGET_TOKENS = 8;
  // Flatter posteriors let the lower ranks teach too.
  private static final double SOFTENING = 2;

  /** A candidate with its counts by fold. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Candidate(
      int[] source, int[] target, float[] counts, int[] utterances, float[] sourceCounts)
      implements Serializable {}

  private final Vocabulary words = ModelWords.create();
  private final WordMapping hypothesisTokens;
  private final WordMapping referenceTokens;
  private final double costPerNat;
  // Sources and targets, each as the phrase before its last token and that token; 0 is empty.
  private final PairIndex phrases = new PairIndex();
  private final PairIndex rules = new PairIndex();
  private final IntArrayList utterances = IntArrayList.of(0);
  private final IntArrayList lastUtterances = IntArrayList.of(0);
  // Each sighting. Most rules are seen in one utterance only, and need no counts by fold.
  private final IntArrayList sightedRules = new IntArrayList();
  private final IntArrayList sightedUtterances = new IntArrayList();
  private final FloatArrayList sightedWeights = new FloatArrayList();
  private final IntArrayList foldsOfUtterances = new IntArrayList();
  private final NgramTrie sources = new NgramTrie();
  private final Int2ObjectOpenHashMap<float[]> sourceCounts = new Int2ObjectOpenHashMap<>();

  RuleCounter(Vocabulary referenceWords, Vocabulary latticeWords, double costPerNat) {
    this.costPerNat = SOFTENING * costPerNat;
    hypothesisTokens = new WordMapping(latticeWords, words::add);
    referenceTokens = new WordMapping(referenceWords, words::add);
  }

  /** Spells the candidates' tokens. */
  Vocabulary words() {
    return words;
  }

  void countErrors(Hypotheses list, int fold) {
    foldsOfUtterances.add(fold);
    double[] weights = list.posteriors(costPerNat);
    int[] truth = marked(referenceTokens.map(list.reference()));
    for (int i = 0; i < weights.length && weights[i] > 0; i++) {
      int[] heard = marked(hypothesisTokens.map(list.wordIds()[i]));
      List<Alignment.Step> steps =
          new ArrayList<>(Alignment.of(Rule.withoutMarks(truth), Rule.withoutMarks(heard)));
      steps.add(new Alignment.Step(ModelWords.SENTENCE_END, ModelWords.SENTENCE_END));
      int heardFrom = 1;
      int truthFrom = 1;
      int heardAt = 1;
      int truthAt = 1;
      for (Alignment.Step step : steps) {
        if (step.isCorrect()) {
          if (heardAt > heardFrom || truthAt > truthFrom) {
            sightRun(
                Arrays.copyOfRange(heard, heardFrom - 1, heardAt + 1),
                Arrays.copyOfRange(truth, truthFrom - 1, truthAt + 1),
                weights[i]);
          }
          heardFrom = heardAt + 1;
          truthFrom = truthAt + 1;
        }
        truthAt += step.isInsertion() ? 0 : 1;
        heardAt += step.hypothesis() == Alignment.NO_WORD ? 0 : 1;
      }
    }
  }

  /** Ends the first pass. Returns the candidates that enough utterances have, by their sources. */
  List<List<Candidate>> candidates() {
    Map<Integer, List<Candidate>> bySource = new LinkedHashMap<>();
    Candidate[] byRule = new Candidate[utterances.size()];
    Arrays.fill(lastUtterances.elements(), -1);
    for (int i = 0; i < sightedRules.size(); i++) {
      int rule = sightedRules.getInt(i);
      if (utterances.getInt(rule) < LEAST_UTTERANCES) {
        continue;
      } else if (byRule[rule] == null) {
        int[] source = tokens((int) rules.first(rule));
        int node = sources.add(source, 0, source.length);
        byRule[rule] =
            new Candidate(
                source,
                tokens((int) rules.second(rule)),
                new float[FOLDS],
                new int[FOLDS],
                sourceCounts.computeIfAbsent(node, unused -> new float[FOLDS]));
        bySource.computeIfAbsent(node, unused -> new ArrayList<>()).add(byRule[rule]);
      }
      int utterance = sightedUtterances.getInt(i);
      int fold = foldsOfUtterances.getInt(utterance);
      byRule[rule].counts[fold] += sightedWeights.getFloat(i);
      byRule[rule].utterances[fold] += lastUtterances.set(rule, utterance) != utterance ? 1 : 0;
    }
    return List.copyOf(bySource.values());
  }

  /** Adds to the candidates' source counts. */
  void countSources(Hypotheses list, int fold) {
    double[] weights = list.posteriors(costPerNat);
    for (int i = 0; i < weights.length; i++) {
      int[] heard = marked(hypothesisTokens.map(list.wordIds()[i]));
      for (int from = 0; from < heard.length; from++) {
        int node = sources.find(NgramTrie.ROOT, heard[from]);
        for (int to = from + 1; node != NgramTrie.ABSENT; to++) {
          float[] counts = sourceCounts.get(node);
          if (counts != null) {
            counts[fold] += (float) weights[i];
          }
          node = to < heard.length ? sources.find(node, heard[to]) : NgramTrie.ABSENT;
        }
      }
    }
  }

  /** Takes a run of errors with a token of context on each side. */
  private void sightRun(int[] heard, int[] truth, double weight) {
    for (int left = 0; left <= 1; left++) {
      for (int right = 0; right <= 1; right++) {
        sight(
            Arrays.copyOfRange(heard, left, heard.length - right),
            Arrays.copyOfRange(truth, left, truth.length - right),
            weight);
      }
    }
    // A long run seldom recurs whole, but its words go wrong again.
    int length = heard.length - 2;
    for (int i = 1; i <= length && length > 1; i++) {
      int[] word = {heard[i]};
      // Only a word that nothing was written for tells that it should go.
      if (truth.length == 2) {
        sight(word, new int[0], weight);
      } else if (truth.length == heard.length && truth[i] != heard[i]) {
        sight(word, new int[] {truth[i]}, weight);
      }
    }
  }

  private void sight(int[] source, int[] target, double weight) {
    if (source.length == 0
        || source.length > MOST_SOURCE_TOKENS
        || target.length > MOST_TARGET_TOKENS) {
      return;
    }
    int utterance = foldsOfUtterances.size() - 1;
    int rule = rules.add(phrase(source), phrase(target));
    if (rule == utterances.size()) {
      utterances.add(0);
      lastUtterances.add(-1);
    }
    if (lastUtterances.set(rule, utterance) != utterance) {
      utterances.set(rule, utterances.getInt(rule) + 1);
    }
    sightedRules.add(rule);
    sightedUtterances.add(utterance);
    sightedWeights.add((float) weight);
  }

  private int phrase(int[] tokens) {
    int phrase = 0;
    for (int token : tokens) {
      phrase = phrases.add(phrase, token);
    }
    return phrase;
  }

  private int[] tokens(int phrase) {
    IntArrayList tokens = new IntArrayList();
    for (; phrase != 0; phrase = (int) phrases.first(phrase)) {
      tokens.add(0, (int) phrases.second(phrase));
    }
    return tokens.toIntArray();
  }

  /** A sentence mark among the words is none to a rule. */
  private static int[] marked(int[] tokens) {
    return Rule.withMarks(Rule.withoutMarks(tokens), true, true);
  }
}
