package io.relattice.internal.names;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Names as an automaton of their sounds. A search composes it with what was heard through an edit
 * transducer, and follows only the arcs that stay within a beam. Immutable.
 */
final class NameIndex {
  /** Hears of a name that sounds like the first {@code length} heard sounds. */
  interface Finding {
    void accept(ListedName name, int length, float distance);
  }

  // The beam widens with each sound of a name, as few names survive its first ones.
  private static final float FIRST_BEAM = 0.8f;
  private static final float BEAM_PER_SOUND = 0.2f;

  private static final int CACHED_SOUNDS = 128;
  private static final double USUAL_LIST = 2000;
  private static final double SHORT_LIST = 100;
  private static final double SLACK_PER_NAT = 0.3;

  private final ListedName[] names;
  private final Map<List<String>, ListedName> byWords = new HashMap<>();
  private final int listedCount;
  private final float slack;
  // A trie, in the order of a walk through it: the node after the last one below each, the sound
  // that leads to it, its depth, and the first name at or after it.
  private final int[] ends;
  private final char[] sounds;
  private final int[] depths;
  private final int[] firstNames;
  private int nodeCount;
  private int deepest;

  NameIndex(List<ListedName> listed) {
    listed.forEach(
        name ->
            byWords.merge(
                name.words(), name, (first, second) -> first.isSurname() ? second : first));
    Set<List<Object>> seen = new HashSet<>();
    names =
        listed.stream()
            .filter(
                name ->
                    name.isSurname() == requireNonNull(byWords.get(name.words())).isSurname()
                        && seen.add(List.of(name.words(), name.sounds())))
            .sorted(Comparator.comparing(ListedName::sounds))
            .toArray(ListedName[]::new);
    listedCount = (int) byWords.values().stream().filter(name -> !name.isSurname()).count();
    slack = (float) (SLACK_PER_NAT * Math.log(USUAL_LIST / Math.max(SHORT_LIST, listedCount)));
    int most = Arrays.stream(names).mapToInt(name -> name.sounds().length()).sum();
    ends = new int[most];
    sounds = new char[most];
    depths = new int[most];
    firstNames = new int[most + 1];
    IntArrayList open = new IntArrayList();
    String before = "";
    for (int index = 0; index <= names.length; index++) {
      String own = index < names.length ? names[index].sounds() : "";
      int shared = 0;
      while (shared < Math.min(own.length(), before.length())
          && own.charAt(shared) == before.charAt(shared)) {
        shared++;
      }
      while (open.size() > shared) {
        ends[open.popInt()] = nodeCount;
      }
      for (int depth = shared; depth < own.length(); depth++) {
        open.add(nodeCount);
        sounds[nodeCount] = own.charAt(depth);
        depths[nodeCount] = depth + 1;
        firstNames[nodeCount++] = index;
      }
      deepest = Math.max(deepest, own.length());
      before = own;
    }
    firstNames[nodeCount] = names.length;
  }

  /** Without the surnames that were added. */
  int size() {
    return listedCount;
  }

  @Nullable ListedName withWords(List<String> words) {
    return byWords.get(words);
  }

  float beamAt(int depth, float widest) {
    return Math.min(widest, FIRST_BEAM + Math.max(0, slack) + BEAM_PER_SOUND * depth);
  }

  /** How much wider than usual its beams are: a short list leaves room, and a long one does not. */
  float slack() {
    return slack;
  }

  /**
   * Finds each name that some start of the heard sounds is like, along edits that stay within the
   * beam.
   */
  void search(String heard, float widest, SoundCosts costs, Finding finding) {
    int length = heard.length();
    // For each depth the cost of each number of heard sounds, and the range of those that are in
    // the beam.
    float[][] rows = new float[deepest + 1][];
    int[] lows = new int[deepest + 1];
    int[] highs = new int[deepest + 1];
    float[] beams = new float[deepest + 1];
    float[] added = costs.ofEach(SoundCosts.NONE, heard);
    // By a name's sound: what it costs to hear each of the heard ones for it, and then none.
    float[][] confusions = new float[CACHED_SOUNDS][];
    rows[0] = new float[length + 1];
    for (int i = 0; i < length; i++) {
      rows[0][i + 1] = rows[0][i] + added[i];
      highs[0] = rows[0][i + 1] <= beamAt(0, widest) ? i + 1 : highs[0];
    }
    for (int node = 0; node < nodeCount; ) {
      int depth = depths[node];
      char sound = sounds[node];
      float[] confused = sound < CACHED_SOUNDS ? confusions[sound] : null;
      if (confused == null) {
        confused = costs.ofEach(sound, heard);
        confusions[sound < CACHED_SOUNDS ? sound : 0] = confused;
      }
      if (rows[depth] == null) {
        rows[depth] = new float[length + 1];
        beams[depth] = beamAt(depth, widest);
      }
      float[] above = rows[depth - 1];
      float[] row = rows[depth];
      float beam = beams[depth];
      int from = lows[depth - 1];
      int to = highs[depth - 1];
      int low = -1;
      int high = -1;
      float left = Float.POSITIVE_INFINITY;
      for (int at = from; at <= length && (at <= to + 1 || left <= beam); at++) {
        float cost = at <= to ? above[at] + confused[length] : Float.POSITIVE_INFINITY;
        if (at > from) {
          float inserted = left + added[at - 1];
          float aligned = at <= to + 1 ? above[at - 1] + confused[at - 1] : inserted;
          cost = cost < inserted ? cost : inserted;
          cost = cost < aligned ? cost : aligned;
        }
        left = Float.POSITIVE_INFINITY;
        if (cost <= beam) {
          left = cost;
          low = low < 0 ? at : low;
          high = at;
        }
        row[at] = left;
      }
      if (low < 0) {
        node = ends[node];
        continue;
      }
      lows[depth] = low;
      highs[depth] = high;
      for (int name = firstNames[node]; name < firstNames[node + 1]; name++) {
        for (int at = low; at <= high; at++) {
          if (row[at] <= beam) {
            finding.accept(names[name], at, row[at]);
          }
        }
      }
      node++;
    }
  }
}
