package io.relattice.internal.vmm;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A kind of feature: what it reads of the context, and what it predicts.
 *
 * @param width above 1 for a bag, whose one atom is also read at the next larger distances
 */
record Template(List<Atom> context, View target, int width) {
  /** The word that many places before the predicted one. */
  record Atom(View view, int distance) {}

  /** Predicts the word from the words at these distances. */
  static Template ofWords(IntStream distances) {
    return new Template(
        distances.mapToObj(distance -> new Atom(View.WORD, distance)).toList(), View.WORD, 1);
  }

  /** Predicts the word from any one word in a range of distances, wherever it stands. */
  static Template bag(int nearest, int farthest) {
    return new Template(List.of(new Atom(View.WORD, nearest)), View.WORD, farthest - nearest + 1);
  }

  /** Reads a form such as {@code "w1 c2 > m"}: views by their letters, with distances. */
  static Template parse(String text) {
    String[] sides = text.split(" > ", -1);
    List<Atom> context =
        Arrays.stream(sides[0].split(" ", -1))
            .map(atom -> new Atom(View.of(atom.charAt(0)), Integer.parseInt(atom.substring(1))))
            .toList();
    return new Template(context, View.of(sides[1].charAt(0)), 1);
  }

  /** The largest distance that is read. */
  int reach() {
    return context.stream().mapToInt(Atom::distance).max().orElse(0) + width - 1;
  }

  Stream<View> views() {
    return Stream.concat(context.stream().map(Atom::view), Stream.of(target));
  }

  /**
   * As in Kneser-Ney smoothing, a feature matters most where a more specific one fails. It then
   * predicts better from the number of distinct words that a pair was seen with at the nearest
   * place the feature leaves open.
   *
   * @return the distance of that place, or 0 if plain counts are to be used
   */
  int continuationDistance(int order) {
    int open = 1;
    while (context.contains(new Atom(View.WORD, open))) {
      open++;
    }
    return target == View.WORD && width == 1 && open < order ? open : 0;
  }
}
