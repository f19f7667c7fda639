package io.relattice.internal.ctc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.search.NBest;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CtcSearchTest {
  private static final CostScales ACOUSTIC = new CostScales(1, 0);

  @Property(tries = 150, seed = "28")
  void stringsAndCostsAreThoseOfASumOverAllAlignments(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> tokens =
        List.of(
                List.of("<blank>", "|", "a", "b"),
                List.of("▁a", "b", "▁ab", "<blk>", "▁"),
                List.of("[PAD]", "a", "##b", "ab"))
            .get(random.nextInt(3));
    float[][] logits = new float[1 + random.nextInt(5)][tokens.size()];
    for (float[] row : logits) {
      IntStream.range(0, row.length).forEach(column -> row[column] = 2 * random.nextFloat());
    }

    Map<String, Double> found = new TreeMap<>();
    for (LatticePath path :
        NBest.of(search(tokens, logits, Double.POSITIVE_INFINITY), ACOUSTIC, 10_000)) {
      found.put(
          String.join(" ", path.lattice().vocabulary().words(path.wordIds())),
          Math.exp(-path.cost()));
    }

    Map<String, Double> expected = new TreeMap<>();
    addAlignments(tokens, logits, new ArrayList<>(), 1, expected);
    assertThat(found.keySet()).isEqualTo(expected.keySet());
    expected.forEach(
        (text, probability) ->
            assertThat(found.get(text)).isCloseTo(probability, withinPercentage(0.01)));
  }

  @Test
  void aLongRecordingKeepsEveryDoubtInALatticeOfLinearSize() {
    List<String> tokens = List.of("<blank>", "|", "a", "b", "c");
    int words = 20_000;
    float[][] frames = new float[4 * words][];
    for (int word = 0; word < words; word++) {
      frames[4 * word] = new float[] {-30, -30, 0, -1, -30};
      frames[4 * word + 1] = new float[] {-30, 0, -30, -30, -30};
      frames[4 * word + 2] = new float[] {-30, -30, -30, -30, 0};
      frames[4 * word + 3] = new float[] {-30, 0, -30, -30, -30};
    }

    Lattice lattice = search(tokens, frames, 10);

    LatticePath best = BestPath.of(lattice, ACOUSTIC).orElseThrow();
    assertThat(String.join(" ", lattice.vocabulary().words(best.wordIds())))
        .isEqualTo("a c ".repeat(words).strip());
    assertThat(best.cost()).isCloseTo(words * Math.log(1 + Math.exp(-1)), withinPercentage(0.01));
    assertThat(
            IntStream.range(0, lattice.arcCount())
                .filter(arc -> lattice.vocabulary().word(lattice.wordId(arc)).equals("b"))
                .count())
        .isEqualTo(words);
    assertThat(lattice.arcCount()).isLessThan(8 * words);
  }

  private static Lattice search(List<String> tokens, float[][] logits, double beam) {
    Frames frames = new Frames("u", tokens.size(), Frames.Kind.LOGITS, beam);
    Arrays.stream(logits).forEach(row -> frames.add(row.clone()));
    Guide none =
        new Guide(
            LetterTree.EMPTY,
            new Vocabulary(),
            Optional::empty,
            ACOUSTIC,
            0,
            0,
            0,
            Optional.empty());
    return CtcSearch.run(
        frames, new Alphabet(new TokenList("", tokens), frames), none, beam, 0.02, true);
  }

  private static void addAlignments(
      List<String> tokens,
      float[][] logits,
      List<String> path,
      double probability,
      Map<String, Double> sums) {
    if (path.size() == logits.length) {
      String text =
          IntStream.range(0, path.size())
              .filter(i -> i == 0 || !path.get(i).equals(path.get(i - 1)))
              .mapToObj(path::get)
              .filter(token -> !token.matches("[<\\[].*"))
              .map(
                  token ->
                      tokens.contains("##b")
                          ? (" " + token).replace(" ##", "")
                          : token.replaceAll("[|▁]", " "))
              .collect(Collectors.joining());
      sums.merge(text.strip().replaceAll(" +", " "), probability, Double::sum);
      return;
    }
    float[] row = logits[path.size()];
    double total =
        IntStream.range(0, row.length).mapToDouble(column -> Math.exp(row[column])).sum();
    for (int column = 0; column < row.length; column++) {
      path.add(tokens.get(column));
      addAlignments(tokens, logits, path, probability * Math.exp(row[column]) / total, sums);
      path.remove(path.size() - 1);
    }
  }
}
