package io.relattice.internal.learn;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.numerics.Decimals;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What is trained, and on how much. It follows from sizes and the budget alone, never from the
 * clock, so the same data gives the same system on any machine.
 *
 * @param shares for each component, the share of its data that it is trained on
 * @param roundCount how many rounds are tuned on
 * @param textByRound whether each round has its own models of the text; else they share ones that *
 *     saw no fold
 * @param hasAlternatives false for single transcripts, which only rules can change
 * @param retrains whether the segments that tuned go back into training, before the test
 * @param retrainsText whether that holds for models of the user's text too
 */
record Plan(
    Map<Component, Double> shares,
    int roundCount,
    boolean textByRound,
    boolean hasAlternatives,
    boolean retrains,
    boolean retrainsText) {
  // Seconds on the two cores of docs/benchmarks.md, rounded up.
  private static final double CORRECTIONS_PER_ARC = 8e-6;
  private static final double CORRECTIONS_PER_TOKEN = 150e-6;
  private static final double NGRAM_PER_TOKEN = 1.5e-6;
  private static final double VMM_PER_TOKEN = 7e-6;
  private static final double TRF_PER_TOKEN = 75e-6;
  private static final double TRF_AT_LEAST = 10;
  private static final double SELECTION_PER_TOKEN = 3e-3;

  /** Of the budget, so that a slower machine still keeps to it. */
  private static final double PLANNED_SHARE = 0.7;

  /** For the default budget. A VMM is trained in memory, so this keeps a run within 4 GB. */
  private static final double VMM_TOKENS_PER_SECOND = 7000;

  /** On lattices, rewrites take this many times as long as plain corrections. */
  private static final double REWRITTEN_LATTICES = 5;

  /** With less text, a TRF adds nothing to a VMM. */
  private static final long TRF_FEWEST_TOKENS = 200_000;

  /** On less speech, its small gain cannot be told from chance. */
  private static final long TRF_FEWEST_TUNING_TOKENS = 6000;

  /** The most arcs to keep in memory. */
  static long mostArcs(double seconds) {
    return (long) Math.max(2e6, PLANNED_SHARE * seconds / (2 * CORRECTIONS_PER_ARC));
  }

  /**
   * Plans for a budget.
   *
   * @param textTokens of the user's text, without the transcripts
   * @param retrains whether held-out utterances go back into a last training
   */
  static Plan of(Split split, long textTokens, boolean retrains, LearningSettings settings) {
    double seconds = settings.seconds();
    long transcripts = Example.tokens(split.training());
    long tokens = textTokens + transcripts;
    long roundTokens = Example.tokens(split.round(0));
    boolean lattices = Split.areLattices(split.training());
    double selection = SELECTION_PER_TOKEN * roundTokens / (lattices ? 1 : Split.LIST_FACTOR);
    double left = PLANNED_SHARE * seconds - selection;
    boolean hasAlternatives = Split.haveAlternatives(split.training());
    int trainings = retrains ? 3 : 1;
    // A few more transcripts would not change the model of a large text.
    boolean retrainsText = retrains && 50 * transcripts > tokens;
    int textTrainings = retrainsText ? 3 : 1;
    double corrections =
        CORRECTIONS_PER_ARC * Example.arcs(split.training())
            + (lattices ? 0 : CORRECTIONS_PER_TOKEN * transcripts);
    Map<Component, Double> shares = new EnumMap<>(Component.class);
    double rewrites = trainings * corrections * (lattices ? REWRITTEN_LATTICES : 1);
    if (hasAlternatives) {
      left -= take(shares, Component.CORRECTIONS, trainings * corrections, 0.6 * left, 1);
    }
    if (hasAlternatives && !lattices) {
      // They take the place of the plain corrections in the later trainings.
      shares.put(Component.REWRITES, shares.get(Component.CORRECTIONS));
    } else if (!hasAlternatives || settings.insistsOnRewrites() || rewrites <= 0.6 * left) {
      // A lattice has most of the right words already, so its rewrites get only the time that is
      // over.
      left -= take(shares, Component.REWRITES, rewrites, 0.6 * left, 1);
    }
    if (hasAlternatives || textTokens > 0) {
      left -= planLanguageModels(shares, textTrainings, tokens, split, left, seconds);
    }
    if (textTokens == 0 && split.training().get(0).transcribed().segment().votes() != null) {
      // The votes have learned the transcripts' words already, and leave too little for its time.
      shares.remove(Component.TRF);
    }
    if (hasAlternatives && textTokens > 0) {
      shares.put(Component.TRANSCRIPT_NGRAM, 1.0);
    }

    boolean textByRound = tokens < TRF_FEWEST_TOKENS;
    double round =
        1
            + corrections
            + selection
            + (textByRound ? (NGRAM_PER_TOKEN + VMM_PER_TOKEN) * tokens : 0);
    int roundCount = split.fewestRounds();
    while (roundCount < split.roundCount()
        && roundCount * roundTokens + roundTokens / 2 <= Split.enoughTokens(split.training())
        && roundCount * round <= left) {
      roundCount++;
    }
    return new Plan(shares, roundCount, textByRound, hasAlternatives, retrains, retrainsText);
  }

  /** Returns the seconds that they take. */
  private static double planLanguageModels(
      Map<Component, Double> shares,
      int trainings,
      long tokens,
      Split split,
      double allowed,
      double budget) {
    double left =
        allowed
            - take(shares, Component.NGRAM, trainings * NGRAM_PER_TOKEN * tokens, 0.6 * allowed, 1);
    left -=
        take(
            shares,
            Component.VMM,
            trainings * VMM_PER_TOKEN * tokens,
            0.8 * left,
            VMM_TOKENS_PER_SECOND * budget / tokens);
    double trf = Math.min(2, trainings) * (TRF_AT_LEAST + TRF_PER_TOKEN * tokens);
    if (tokens >= TRF_FEWEST_TOKENS
        && Example.tokens(split.tuning()) >= TRF_FEWEST_TUNING_TOKENS
        && trf <= left) {
      shares.put(Component.TRF, 1.0);
      left -= trf;
    }
    return allowed - left;
  }

  /** Whether the system that is tested has a model of its own, and not that of the first round. */
  boolean isTestedAnew(Component component) {
    return component.readsText() ? retrainsText : retrains;
  }

  /**
   * Whether the tested model is then trained once more in the same way, with the test segments too.
   * A TRF takes too long.
   */
  boolean isShippedAnew(Component component) {
    return isTestedAnew(component) && component != Component.TRF;
  }

  /**
   * Gives a component as much of its data as the seconds allow, and returns those that it takes.
   */
  private static double take(
      Map<Component, Double> shares,
      Component component,
      double needed,
      double allowed,
      double mostShare) {
    // Whatever takes a moment is done in any budget.
    double share = Math.min(Math.min(1, mostShare), Math.max(2, allowed) / needed);
    shares.put(component, share);
    return share * needed;
  }

  double share(Component component) {
    return requireNonNull(shares.get(component));
  }

  String describe() {
    return shares.entrySet().stream()
        .map(
            component ->
                component.getKey()
                    + (component.getValue() < 1
                        ? " (on "
                            + Decimals.fixed(100 * component.getValue(), 0)
                            + "% of its data, to fit --time)"
                        : ""))
        .collect(Collectors.joining(", "));
  }
}
