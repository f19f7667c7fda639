package io.relattice.rescore;

import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.model.SentenceModel;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is wanted of each utterance. Immutable, so one may serve many calls. */
public final class Request {
  private enum Wish {
    TIMES,
    MINIMUM_RISK,
    LATTICE
  }

  private final int count;
  private final Set<Wish> wishes;
  private final Map<String, Double> costsByPhrase;
  private final Map<String, String> targetsBySource;
  private final List<String> names;
  // With the rescorer that it was made for, whose lexicon and weights it has.
  private volatile Map.@Nullable Entry<WeakReference<Object>, WeightedModel> nameModel;
  // Compiled on first use; a race only compiles it twice.
  private volatile @Nullable SentenceModel compiled;

  private Request(
      int count,
      Set<Wish> wishes,
      Map<String, Double> costsByPhrase,
      Map<String, String> targetsBySource,
      List<String> names) {
    this.names = names;
    this.targetsBySource = targetsBySource;
    this.count = count;
    this.wishes = wishes;
    this.costsByPhrase = costsByPhrase;
  }

  /** The best hypothesis. */
  public static Request best() {
    return best(1);
  }

  /** The {@code count} best distinct hypotheses. */
  public static Request best(int count) {
    return new Request(Rescorer.positive(count, "count"), Set.of(), Map.of(), Map.of(), List.of());
  }

  /** Also {@link Result#words}, with their times and confidences. */
  public Request withTimes() {
    return with(Wish.TIMES);
  }

  /** Makes {@link Result#text} and {@link Result#words} those with the fewest expected errors. */
  public Request minimumRisk() {
    return with(Wish.MINIMUM_RISK);
  }

  /** Also {@link Result#lattice}. */
  public Request withLattice() {
    return with(Wish.LATTICE);
  }

  /** Favours paths with this phrase, as a line without a weight does in a boost list. */
  public Request boost(String phrase) {
    return boost(List.of(phrase));
  }

  /** Favours paths with any of these phrases. */
  public Request boost(Collection<String> phrases) {
    Map<String, Double> costs = new LinkedHashMap<>();
    phrases.forEach(phrase -> costs.put(phrase, CorrectionModel.DEFAULT_BOOST));
    return boost(costs);
  }

  /**
   * Adds a cost for each occurrence of a phrase: -2.3 makes its paths ten times as probable. Only
   * paths that the input has can win.
   */
  public Request boost(Map<String, Double> phraseCosts) {
    Map<String, Double> all = new LinkedHashMap<>(costsByPhrase);
    all.putAll(phraseCosts);
    return new Request(count, wishes, all, targetsBySource, names);
  }

  /**
   * Writes {@code target} wherever the recognizer wrote {@code source}, in any letter case and
   * between any punctuation, as the line {@code source => target} does in a list of rules. An empty
   * target deletes the words.
   */
  public Request rule(String source, String target) {
    return rules(Map.of(source, target));
  }

  /** The same for several rules, as their targets by their sources. */
  public Request rules(Map<String, String> targets) {
    Map<String, String> all = new TreeMap<>(targetsBySource);
    all.putAll(targets);
    return new Request(count, wishes, costsByPhrase, all, names);
  }

  /**
   * Finds these names and terms by their sound, and writes them as they are given here. Like the
   * targets of rules, they are added to the vocabulary of a {@link io.relattice.lattice.Lattice}
   * that is rescored, so build that with a scratch vocabulary.
   */
  public Request names(Collection<String> more) {
    return new Request(
        count,
        wishes,
        costsByPhrase,
        targetsBySource,
        Stream.concat(names.stream(), more.stream()).toList());
  }

  Optional<WeightedModel> nameModel(Object owner, Function<List<String>, WeightedModel> maker) {
    Map.Entry<WeakReference<Object>, WeightedModel> made = nameModel;
    if (!names.isEmpty() && (made == null || !owner.equals(made.getKey().get()))) {
      made = Map.entry(new WeakReference<>(owner), maker.apply(names));
      nameModel = made;
    }
    return Optional.ofNullable(made).map(Map.Entry::getValue);
  }

  int count() {
    return count;
  }

  boolean wantsTimes() {
    return wishes.contains(Wish.TIMES);
  }

  boolean wantsMinimumRisk() {
    return wishes.contains(Wish.MINIMUM_RISK);
  }

  boolean wantsLattice() {
    return wishes.contains(Wish.LATTICE);
  }

  Optional<SentenceModel> boosts() {
    if (compiled == null && !(costsByPhrase.isEmpty() && targetsBySource.isEmpty())) {
      compiled = CorrectionModel.listing(costsByPhrase, targetsBySource);
    }
    return Optional.ofNullable(compiled);
  }

  private Request with(Wish wish) {
    Set<Wish> all = EnumSet.of(wish);
    all.addAll(wishes);
    return new Request(count, all, costsByPhrase, targetsBySource, names);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Request that
        && count == that.count
        && wishes.equals(that.wishes)
        && costsByPhrase.equals(that.costsByPhrase)
        && targetsBySource.equals(that.targetsBySource)
        && names.equals(that.names);
  }

  @Override
  public int hashCode() {
    return Objects.hash(count, wishes, costsByPhrase, targetsBySource, names);
  }

  @Override
  public String toString() {
    return count
        + "-best "
        + wishes
        + " "
        + costsByPhrase
        + (targetsBySource.isEmpty() ? "" : " " + targetsBySource)
        + (names.isEmpty() ? "" : " " + names);
  }
}
