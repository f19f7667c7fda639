package io.relattice.internal.names;

import io.relattice.internal.rules.PathFeature;
import io.relattice.internal.rules.Rewrites;
import io.relattice.internal.rules.Rule;
import io.relattice.internal.rules.RuleSet;
import io.relattice.internal.rules.ScoreScale;
import io.relattice.internal.search.Prune;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Punctuation;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel;
import io.relattice.model.IncrementalModel.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * Puts in the names of a list where a recognizer wrote something that sounds like them. It scores
 * no word itself. Each match is a side path, whose cost is minus the logarithm of its odds.
 *
 * @param caution the odds that a match needs to win by itself
 */
public record NameModel(NameList names, NameWeights weights, double caution)
    implements IncrementalModel {
  public static final double DEFAULT_CAUTION = 1.5;

  /** A match that loses by less, in nats, is offered to the other models. */
  private static final double OFFER_BEAM = 2;

  /** Paths that cost more than the best by this much are not searched. */
  private static final double LATTICE_BEAM = 6;

  private static final double COST_OF_RECASING = -1;
  private static final double RARE = 8.5;
  private static final double PER_FURTHER_WORD = 5;
  private static final int LONGEST_ACRONYM = 3;

  /** The names of one recording, and what it tells of their matches. Thread-safe. */
  public final class InRecording {
    private final NameIndex index;
    private final HeardRecording recording;
    private final Map<String, HeardToken> tokens = new ConcurrentHashMap<>();

    private final boolean bySound;

    private InRecording(String id, HeardRecording recording, boolean bySound) {
      this.bySound = bySound;
      index = names.indexFor(id);
      this.recording = recording;
    }

    /** The matches in the lattice of one of its segments, as rules. Empty if there is none. */
    public Optional<Rewrites> rewrites(Lattice lattice, CostScales scales) {
      if (lattice.isEmpty()) {
        return Optional.empty();
      }
      NameSearch search =
          search(
              Prune.toBeam(lattice, scales, LATTICE_BEAM),
              bySound ? Math.log(caution) - OFFER_BEAM : Double.POSITIVE_INFINITY);
      Map<List<List<String>>, Double> costs = new LinkedHashMap<>();
      search
          .matches()
          .forEach(
              match ->
                  costs.merge(
                      List.of(match.source(), written(match)),
                      Math.log(caution) - weights.logOdds(match.features()),
                      Math::min));
      search.rightNames().stream()
          .filter(this::needsItsCase)
          .forEach(
              match ->
                  costs.putIfAbsent(List.of(match.source(), written(match)), COST_OF_RECASING));
      costs.keySet().removeIf(rule -> rule.get(0).equals(rule.get(1)));
      Vocabulary words = ModelWords.create();
      List<Rule> rules =
          costs.keySet().stream()
              .map(
                  rule ->
                      new Rule(
                          rule.get(0).stream().mapToInt(words::add).toArray(),
                          rule.get(1).stream().mapToInt(words::add).toArray(),
                          0,
                          0))
              .toList();
      double[] all =
          DoubleStream.concat(
                  Arrays.stream(new double[PathFeature.COUNT]),
                  costs.values().stream().mapToDouble(cost -> cost))
              .toArray();
      return rules.isEmpty()
          ? Optional.empty()
          : Optional.of(
              new Rewrites(
                  new RuleSet(words, rules),
                  all,
                  1,
                  new ScoreScale(1, List.of()),
                  Rewrites.DEFAULT_BEAM));
    }

    NameSearch search(Lattice lattice, double leastLogOdds) {
      return new NameSearch(
          lattice,
          index,
          text -> tokens.computeIfAbsent(text, unused -> recording.token(text, names.lexicon())),
          weights,
          recording,
          leastLogOdds);
    }

    /** "apple" may be the fruit. */
    private boolean needsItsCase(NameMatch right) {
      return !names.isInCapitals()
          && right.name().tokens().stream()
              .anyMatch(token -> token.codePoints().anyMatch(Character::isUpperCase))
          && right.name().words().stream().mapToDouble(WordRanks::rarity).sum()
              > RARE + PER_FURTHER_WORD * (right.name().words().size() - 1);
    }

    /** The name between the marks of the tokens that it replaces. */
    private List<String> written(NameMatch match) {
      List<String> source = match.source();
      List<String> listed = new ArrayList<>(match.name().tokens());
      if (names.isInCapitals()) {
        listed.replaceAll(token -> inCaseOfText(token, source));
      } else if (recording.hasCapitals()
          && !recording.hasBothCases()
          && listed.stream().allMatch(token -> token.equals(token.toLowerCase(Locale.ROOT)))) {
        listed.replaceAll(token -> token.toUpperCase(Locale.ROOT));
      } else if (Character.isUpperCase(Punctuation.bare(source.get(0)).codePointAt(0))
          && listed.get(0).codePoints().noneMatch(Character::isUpperCase)) {
        listed.set(0, withCapital(listed.get(0)));
      }
      String trailing = Punctuation.trailing(source.get(source.size() - 1));
      String last = listed.get(listed.size() - 1) + match.ending();
      listed.set(listed.size() - 1, last + (last.endsWith(trailing) ? "" : trailing));
      listed.set(0, Punctuation.leading(source.get(0)) + listed.get(0));
      return listed;
    }

    private String inCaseOfText(String token, List<String> heard) {
      String small = token.toLowerCase(Locale.ROOT);
      if (!recording.hasBothCases()) {
        return recording.hasCapitals() ? token : small;
      }
      boolean isWord =
          small
                  .chars()
                  .allMatch(letter -> Character.isLetter(letter) || letter == '\'' || letter == '-')
              && (small.length() > LONGEST_ACRONYM || WordRanks.rarity(small) < RARE + 1)
              && small
                  .chars()
                  .anyMatch(
                      letter ->
                          letter == 'y' || letter >= 0x80 || Spellings.isVowel((char) letter));
      return heard.stream()
          .map(Punctuation::bare)
          .filter(token::equalsIgnoreCase)
          .findFirst()
          .orElse(isWord ? withCapital(small) : token);
    }
  }

  public InRecording in(String recordingId, HeardRecording recording) {
    return new InRecording(recordingId, recording, true);
  }

  /**
   * For a recording whose search has found the names already, so that they only need their
   * capitals. Empty if the list gives them none.
   */
  public Optional<InRecording> spelledIn(String recordingId, Supplier<HeardRecording> recording) {
    return names.isInBothCases()
        ? Optional.of(new InRecording(recordingId, recording.get(), false))
        : Optional.empty();
  }

  public NameModel with(NameWeights other) {
    return new NameModel(names, other, caution);
  }

  @Override
  public int wordId(String word) {
    return ModelWords.FIRST_WORD;
  }

  @Override
  public boolean isLanguageModel() {
    return false;
  }

  @Override
  public Scorer scorer() {
    return new Scorer() {
      @Override
      public long start() {
        return 0;
      }

      @Override
      public double advance(long state, int wordId) {
        return 0;
      }

      @Override
      public long nextState() {
        return 0;
      }

      @Override
      public double finalCost(long state) {
        return 0;
      }
    };
  }

  private static String withCapital(String word) {
    int initial = word.codePointAt(0);
    return Character.toString(Character.toTitleCase(initial))
        + word.substring(Character.charCount(initial));
  }
}
