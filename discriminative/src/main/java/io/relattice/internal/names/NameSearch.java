package io.relattice.internal.names;

import io.relattice.internal.words.Punctuation;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;

/** Finds where the names of a list may have been said in one lattice. Not thread-safe. */
final class NameSearch {
  private static final int MOST_TOKENS = 4;

  /** The largest distance between two sound sequences that are still compared. */
  private static final double WIDEST_BEAM = 2.3;

  private static final double NARROWEST_BEAM = 0.35;
  private static final double BEAM_PER_RARITY = 0.3;
  private static final double CAPITAL_RARITY = 3;
  private static final double SHORT_LIST = 100;

  /** Of the word sequences that start at one state, so many are tried. */
  private static final int MOST_SEQUENCES = 32;

  private final Lattice lattice;
  private final HeardRecording recording;
  private final NameIndex index;
  private final NameWeights weights;
  private final double leastLogOdds;
  private final HeardToken[] tokensOfArcs;
  private final BitSet sentenceStarts = new BitSet();
  private final Map<Integer, List<String>> namesOfArcs = new HashMap<>();
  private final Map<List<Object>, NameMatch> found = new LinkedHashMap<>();
  private final List<NameMatch> recased = new ArrayList<>();
  private final Set<String> searched = new HashSet<>();

  NameSearch(
      Lattice lattice,
      NameIndex index,
      Function<String, HeardToken> tokens,
      NameWeights weights,
      HeardRecording recording,
      double leastLogOdds) {
    this.recording = recording;
    this.lattice = lattice;
    this.index = index;
    this.weights = weights;
    this.leastLogOdds = leastLogOdds;
    tokensOfArcs = new HeardToken[lattice.arcCount()];
    sentenceStarts.set(0);

    for (int state = 0; state < lattice.stateCount(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        String text = lattice.vocabulary().word(lattice.wordId(arc));
        tokensOfArcs[arc] = tokens.apply(text);
        if (lattice.wordId(arc) == Vocabulary.EPSILON
            ? sentenceStarts.get(state)
            : Punctuation.endsSentence(text)) {
          sentenceStarts.set(lattice.target(arc));
        }
      }
    }

    forEachSequence(this::noteRightNames);
    if (Double.isFinite(leastLogOdds)) {
      forEachSequence(this::search);
    }
  }

  /**
   * For each heard phrase and name, its likeliest match. None takes in a further word that does not
   * bring it closer to the name.
   */
  List<NameMatch> matches() {
    List<NameMatch> matches = new ArrayList<>(found.values());
    matches.removeIf(
        match -> {
          List<String> source = match.source();
          return isAsClose(source.subList(1, source.size()), match)
              || isAsClose(source.subList(0, source.size() - 1), match);
        });
    return matches;
  }

  private boolean isAsClose(List<String> fewerWords, NameMatch match) {
    NameMatch shorter = found.get(List.of(fewerWords, match.name().words()));
    int distance = MatchFeature.DISTANCE.index();
    return shorter != null && shorter.features()[distance] < match.features()[distance];
  }

  /** The names that were heard right, but for their letter case perhaps. */
  List<NameMatch> rightNames() {
    return recased;
  }

  private void forEachSequence(BiConsumer<Integer, IntList> action) {
    for (int state = 0; state < lattice.stateCount(); state++) {
      int start = state;
      extend(
          state,
          new IntArrayList(),
          new int[] {MOST_SEQUENCES},
          arcs -> action.accept(start, arcs));
    }
  }

  /** Gives the longest sequences of arcs with words that go on from some arcs. */
  private void extend(int state, IntArrayList arcs, int[] left, Consumer<IntList> action) {
    boolean goesOn =
        arcs.isEmpty() || (arcs.size() < MOST_TOKENS && tokenOf(arcs.topInt()).mayContinue());
    int before = left[0];
    for (int arc = lattice.firstArc(state);
        goesOn && arc < lattice.firstArc(state + 1) && left[0] > 0;
        arc++) {
      if (lattice.wordId(arc) == Vocabulary.EPSILON) {
        if (!arcs.isEmpty()) {
          extend(lattice.target(arc), arcs, left, action);
        }
      } else if (!tokenOf(arc).sounds().isEmpty()) {
        arcs.add(arc);
        extend(lattice.target(arc), arcs, left, action);
        arcs.popInt();
      }
    }
    if (left[0] == before && !arcs.isEmpty()) {
      left[0]--;
      action.accept(arcs);
    }
  }

  private void noteRightNames(int state, IntList arcs) {
    List<String> words = new ArrayList<>();
    for (int count = 1; count <= arcs.size(); count++) {
      HeardToken last = tokenOf(arcs.getInt(count - 1));
      words.addAll(last.words());
      ListedName name = index.withWords(words);
      String ending = "";
      if (name == null && !last.ending().isEmpty()) {
        ending = last.ending();
        List<String> stems = new ArrayList<>(words);
        String word = stems.remove(stems.size() - 1);
        stems.add(word.substring(0, Math.max(0, word.length() - ending.length())));
        name = index.withWords(stems);
      }
      if (name != null) {
        for (int arc : arcs.subList(0, count)) {
          namesOfArcs.put(arc, name.words());
        }
        recased.add(new NameMatch(tokensOf(arcs.subList(0, count)), name, ending, new double[0]));
      }
    }
  }

  private void search(int state, IntList arcs) {
    List<HeardToken> heard = tokensOf(arcs);
    MatchMeter.Surroundings surroundings =
        new MatchMeter.Surroundings(index.size(), recording, sentenceStarts.get(state));
    StringBuilder key = new StringBuilder(sentenceStarts.get(state) ? "^" : "");
    for (int i = 0; i < arcs.size(); i++) {
      key.append(namesOfArcs.containsKey(arcs.getInt(i)) ? " =" : " ?").append(heard.get(i).text());
    }
    if (!searched.add(key.toString())) {
      return;
    }
    StringBuilder sounds = new StringBuilder();
    int[] ends = new int[heard.size()];
    for (int i = 0; i < ends.length; i++) {
      Spellings.append(heard.get(i).sounds(), sounds);
      ends[i] = sounds.length();
    }
    index.search(
        sounds.toString(),
        beamFor(heard),
        weights.costs(),
        (name, length, distance) -> {
          for (int i = 0; i < ends.length; i++) {
            if (length == ends[i] || length == ends[i] - 1) {
              String ending = name.sounds().endsWith("s") ? "" : heard.get(i).ending();
              if (length == ends[i] - (ending.isEmpty() ? 0 : 1)
                  && leavesRightNames(arcs.subList(0, i + 1), name)) {
                MatchMeter.match(heard.subList(0, i + 1), name, ending, distance, surroundings)
                    .ifPresent(this::add);
              }
            }
          }
        });
  }

  /**
   * Common words give way only to a name that sounds much like them, and the more so the longer the
   * list is.
   */
  private float beamFor(List<HeardToken> heard) {
    double rarest = 0;
    for (HeardToken token : heard.subList(0, Math.min(heard.size(), 2))) {
      double capital =
          recording.hasBothCases() && Character.isUpperCase(token.text().charAt(0))
              ? CAPITAL_RARITY
              : 0;
      rarest = Math.max(rarest, token.rarest() + capital);
    }
    double beam = BEAM_PER_RARITY * (rarest - Math.max(0, Math.log(index.size() / SHORT_LIST)));
    return (float) Math.max(NARROWEST_BEAM, Math.min(WIDEST_BEAM + index.slack(), beam - 0.6));
  }

  /** A name that was heard right may only become a part of a longer one. */
  private boolean leavesRightNames(IntList arcs, ListedName name) {
    for (int i = 0; i < arcs.size(); i++) {
      List<String> right = namesOfArcs.get(arcs.getInt(i));
      if (right != null && !name.words().containsAll(right)) {
        return false;
      }
    }
    return true;
  }

  private void add(NameMatch match) {
    if (weights.logOdds(match.features()) >= leastLogOdds) {
      found.merge(
          List.of(match.source(), match.name().words()),
          match,
          BinaryOperator.maxBy(
              Comparator.comparingDouble(each -> weights.logOdds(each.features()))));
    }
  }

  private List<HeardToken> tokensOf(IntList arcs) {
    List<HeardToken> tokens = new ArrayList<>(arcs.size());
    for (int i = 0; i < arcs.size(); i++) {
      tokens.add(tokenOf(arcs.getInt(i)));
    }
    return tokens;
  }

  private HeardToken tokenOf(int arc) {
    return tokensOfArcs[arc];
  }
}
