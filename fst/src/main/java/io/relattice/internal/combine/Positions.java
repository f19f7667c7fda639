package io.relattice.internal.combine;

import io.relattice.internal.confusion.Consensus;
import io.relattice.internal.confusion.StateTimes;
import io.relattice.internal.confusion.TimedWord;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.transform.MapWords;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.utterance.Utterance;
import io.relattice.internal.votes.Slot;
import io.relattice.internal.words.Folding;
import io.relattice.internal.words.WordExpansion;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** Makes {@link Position}s of one recognizer's segments. */
final class Positions {
  /** A word of a lattice with less posterior gets no vote. */
  private static final double LEAST_POSTERIOR = 0.005;

  private final WordSplitter splitter;
  private final WordExpansion parted;
  private final OptionalDouble acousticScale;

  Positions(Vocabulary words, WordSplitter splitter, OptionalDouble acousticScale) {
    this.splitter = splitter;
    this.acousticScale = acousticScale;
    parted = WordExpansion.of(words, token -> splitter.of(token).forms(), words::add);
  }

  /** The tokens that a segment has without any other recognizer. */
  int[] bestWordIds(Segment segment) {
    NbestList list = segment.utterance().list();
    return list != null && list.rows().size() == 1
        ? list.rows().get(0).wordIds()
        : BestPath.of(segment.utterance().lattice(), scalesOf(segment.utterance()))
            .map(LatticePath::wordIds)
            .orElse(new int[0]);
  }

  List<Position> of(List<Segment> segments) {
    List<Position> positions = new ArrayList<>();
    for (Segment segment : segments) {
      NbestList list = segment.utterance().list();
      if (list != null && list.rows().size() == 1) {
        addTranscript(list.rows().get(0), segment, positions);
      } else {
        addLattice(segment, positions);
      }
    }
    return positions;
  }

  private void addTranscript(NbestList.Row row, Segment segment, List<Position> positions) {
    boolean timed = row.times().length > 0;
    for (int i = 0; i < row.wordIds().length; i++) {
      String token = segment.recording().words().word(row.wordIds()[i]);
      WordSplitter.Parts parts = splitter.of(token);
      int count = parts.keys().size();
      float start = timed ? row.times()[2 * i] : Float.NaN;
      float step = timed ? (row.times()[2 * i + 1] - start) / count : Float.NaN;
      float own = timed ? row.confidences()[i] : Float.NaN;
      for (int part = 0; part < count; part++) {
        String form = parts.forms().get(part);
        boolean hasMark = part + 1 == count && !token.endsWith(form);
        positions.add(
            new Position(
                List.of(new Position.Option(parts.keys().get(part), form, 1)),
                start + part * step,
                start + (part + 1) * step,
                own >= 0 && own <= 1 ? own : Float.NaN,
                traitsOf(form) | (hasMark ? Slot.MARK : 0),
                segment.index()));
      }
    }
  }

  private void addLattice(Segment segment, List<Position> positions) {
    Utterance utterance = segment.utterance();
    Lattice lattice = new MapWords(parted).apply(utterance.lattice());
    boolean timed = StateTimes.basisOf(lattice) != StateTimes.Basis.WORD_ORDER;
    for (List<TimedWord> slot :
        Consensus.slots(lattice, scalesOf(utterance), utterance.frameSeconds(), LEAST_POSTERIOR)) {
      Map<String, Position.Option> options = new LinkedHashMap<>();
      for (TimedWord word : slot) {
        String form = lattice.vocabulary().word(word.wordId());
        String key = Folding.fold(form);
        options.merge(
            key,
            new Position.Option(key, form, (float) word.confidence()),
            (first, second) ->
                new Position.Option(key, first.form(), first.share() + second.share()));
      }
      List<Position.Option> ranked = new ArrayList<>(options.values());
      ranked.sort(Comparator.comparingDouble(option -> -option.share()));
      positions.add(
          new Position(
              ranked,
              timed ? (float) slot.get(0).start() : Float.NaN,
              timed ? (float) slot.get(0).end() : Float.NaN,
              Float.NaN,
              traitsOf(ranked.get(0).form()),
              segment.index()));
    }
  }

  private CostScales scalesOf(Utterance utterance) {
    return acousticScale.isPresent()
        ? new CostScales(acousticScale.getAsDouble(), 0)
        : utterance.ownScales();
  }

  private static int traitsOf(String form) {
    int traits = 0;
    for (int i = 0; i < form.length(); i++) {
      traits |= Character.isUpperCase(form.charAt(i)) ? Slot.CAPITAL : 0;
      traits |= Character.isDigit(form.charAt(i)) ? Slot.DIGIT : 0;
    }
    return traits;
  }
}
