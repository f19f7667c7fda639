import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.binding.FailureComposition;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.lm.estimate.NgramEstimator;
import io.relattice.internal.log.Log;
import io.relattice.internal.openfst.ScorerFst;
import io.relattice.internal.search.Prune;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import io.relattice.openfst.Fst;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Repeats every operation of the OpenFst binding, failures included, and prints the resident memory
 * and the open files as it goes. bench/openfst runs it.
 */
final class OpenFstMemory {
  private static final int OPERATIONS_PER_ROUND = 10;
  private static final int ROUNDS = 1200;
  private static final int ROUNDS_PER_ROW = 200;

  public static void main(String[] arguments) throws IOException {
    Lattice lattice = firstLattice(arguments[0]);
    Path file = Path.of(arguments[1]).resolve("compact.fst");
    FailureComposition composition = compositionWithTinyModel();
    for (int round = 1; round <= ROUNDS; round++) {
      try (Fst fst = Fst.of(lattice, CostScales.DEFAULT_ACOUSTIC_SCALE);
          Fst direct = fst.removeEpsilons();
          Fst deterministic = direct.determinize();
          Fst minimal = deterministic.minimize();
          Fst composed = minimal.compose(fst)) {
        composed.toLattice(lattice.vocabulary());
        composed.write(file, "compact_acceptor");
      }
      Fst.read(file).close();
      composition.apply(lattice, Integer.MAX_VALUE).orElseThrow();
      readCutOff(file);
      if (round % ROUNDS_PER_ROW == 0) {
        int openFiles = Path.of("/proc/self/fd").toFile().list().length;
        System.out.println(round * OPERATIONS_PER_ROUND + " " + residentKilobytes() + " " + openFiles);
      }
    }
  }

  private static Lattice firstLattice(String archive) {
    try (RecordingInput input =
        new RecordingInput(List.of(archive), ReadOptions.of(new Vocabulary()), System.in)) {
      return Prune.toArcCount(input.next().utterance().lattice(), new CostScales(0.1, 0), 100);
    }
  }

  private static FailureComposition compositionWithTinyModel() {
    Vocabulary words = ModelWords.create();
    int wordId = ModelWords.add(words, "any");
    ScorerFst model =
        ScorerFst.of(NgramEstimator.kneserNey(new int[][] {{wordId}}, words, 2, Log.SILENT))
            .orElseThrow();
    return new FailureComposition(model, any -> wordId, cost -> cost);
  }

  private static void readCutOff(Path file) throws IOException {
    byte[] whole = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(whole, whole.length / 2));
    try {
      Fst.read(file).close();
    } catch (RelatticeException expected) {
      return;
    }
    throw new AssertionError("half a file was read");
  }

  private static String residentKilobytes() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith("VmRSS:"))
        .findFirst()
        .orElseThrow()
        .replaceAll("\\D", "");
  }
}
