package io.relattice.internal.json;

import io.relattice.internal.format.Alternative;
import io.relattice.internal.json.JsonLayout.Field;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts a part where the speaker changes, as its words or the record's list of turns tell. */
final class SpeakerTurns {
  // Times were rounded to floats.
  private static final double ROUNDING_SECONDS = 0.002;

  private final JsonLayout layout;
  private final TreeMap<Double, String> speakersByStart = new TreeMap<>();
  private int markedTurn = 1;

  SpeakerTurns(RecordFields fields) {
    layout = fields.layout;
    if (layout.find(Field.TURNS, fields.record.value()) instanceof List<?> turns) {
      for (Object turn : turns) {
        speakersByStart.put(
            fields.seconds(layout.find(Field.START, turn)), layout.label(Field.SPEAKER, turn));
      }
    }
  }

  /** That of the next part as a whole. whisper.cpp may mark only the turns, which are counted. */
  String speakerOf(@Nullable Object part) {
    String speaker = layout.label(Field.SPEAKER, part);
    if (part instanceof Map<?, ?> fields
        && fields.get("speaker_turn_next") instanceof Boolean ends) {
      speaker = speaker.isEmpty() ? "turn-" + markedTurn : speaker;
      markedTurn += ends ? 1 : 0;
    }
    return speaker;
  }

  /** Adds a part for each turn. {@code listed} are the words of the first hypothesis. */
  void cut(Part part, List<?> listed, List<Part> turns) {
    List<String> speakers = speakers(part, listed);
    IntArrayList starts = IntArrayList.of(0);
    List<String> names = new ArrayList<>();
    for (int word = 0; word < speakers.size(); word++) {
      String speaker = speakers.get(word);
      if (!speaker.isEmpty() && (names.isEmpty() || !speaker.equals(names.get(names.size() - 1)))) {
        if (!names.isEmpty()) {
          starts.add(word);
        }
        names.add(speaker);
      }
    }
    if (names.size() < 2) {
      turns.add(names.isEmpty() ? part : part.with(part.ranked(), names.get(0)));
      return;
    }
    List<int[]> cuts =
        part.ranked().stream().map(row -> cuts(row, part.ranked().get(0), starts)).toList();
    for (int turn = 0; turn < names.size(); turn++) {
      List<Alternative> ranked = new ArrayList<>();
      for (Alternative row : part.ranked()) {
        int[] own = cuts.get(ranked.size());
        ranked.add(row.slice(own[turn], own[turn + 1], row.graphCost() / names.size()));
      }
      turns.add(part.with(ranked, names.get(turn)));
    }
  }

  /** One for each word, empty where it is not known; or none at all. */
  private List<String> speakers(Part part, List<?> listed) {
    if (listed.isEmpty() && speakersByStart.isEmpty()) {
      return List.of();
    } else if (listed.stream().anyMatch(word -> layout.find(Field.SPEAKER, word) != null)) {
      return IntStream.of(
              TextMatch.pieces(
                  part.ranked().get(0).words(), listed.stream().map(layout::spelling).toList()))
          .mapToObj(
              item ->
                  item == TextMatch.NOWHERE ? "" : layout.label(Field.SPEAKER, listed.get(item)))
          .toList();
    }
    float[] times = part.times();
    return IntStream.range(0, speakersByStart.isEmpty() ? 0 : times.length / 2)
        .mapToObj(word -> speakersByStart.floorEntry(times[2 * word] + ROUNDING_SECONDS))
        .map(turn -> turn == null ? "" : turn.getValue())
        .toList();
  }

  /** Where a hypothesis has the turns that start at these words of the first, and its end. */
  private static int[] cuts(Alternative row, Alternative first, IntArrayList starts) {
    int[] inFirst = TextMatch.pieces(row.words(), first.words());
    int[] cuts = new int[starts.size() + 1];
    for (int turn = 1, word = 0, expected = 0; turn < starts.size(); turn++) {
      // A word that the first lacks stands for the one after the last that both have.
      while (word < inFirst.length
          && (inFirst[word] == TextMatch.NOWHERE ? expected : inFirst[word])
              < starts.getInt(turn)) {
        expected = 1 + (inFirst[word] == TextMatch.NOWHERE ? expected : inFirst[word]);
        word++;
      }
      cuts[turn] = word;
    }
    cuts[starts.size()] = inFirst.length;
    return cuts;
  }
}
