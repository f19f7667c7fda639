import io.relattice.archive.Archives;
import io.relattice.evaluate.Evaluator;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.train.LearnedSystem;
import io.relattice.train.SystemLearner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Learns from 100 small sets of whole speakers, and counts how often the interval that was promised
 * holds the change on the dev set. Arguments: the folder of clinic, and one to work in.
 */
public class Coverage {
  private static final int DRAWS = 100;
  private static final int[] UTTERANCES = {50, 100, 200, 400};

  public static void main(String[] arguments) throws IOException {
    Path corpus = Path.of(arguments[0]);
    Path work = Path.of(arguments[1]);
    Input heard = Input.of(corpus.resolve("train/whisper.txt"));
    Input dev = Input.of(corpus.resolve("dev/whisper.txt"));
    Input references = Input.of(corpus.resolve("dev/text"));
    Evaluator evaluator = new Evaluator().fold(true).stripPunctuation(true);
    double firstPass = evaluator.errorRate(references, dev).percent();
    List<List<String>> speakers =
        new ArrayList<>(
            Files.readAllLines(corpus.resolve("train/text")).stream()
                .collect(
                    Collectors.groupingBy(
                        line -> line.split("[-_]")[0], TreeMap::new, Collectors.toList()))
                .values());
    int covered = 0;
    int helping = 0;
    double worst = Double.NEGATIVE_INFINITY;
    for (int seed = 1; seed <= DRAWS; seed++) {
      Collections.shuffle(speakers, new Random(seed));
      List<String> lines = new ArrayList<>();
      for (int i = 0; lines.size() < UTTERANCES[seed % UTTERANCES.length] || i < 3; i++) {
        lines.addAll(speakers.get(i));
      }
      LearnedSystem system =
          new SystemLearner()
              .seed(seed)
              .learn(heard, Input.of(Files.write(work.resolve("draw.text"), lines)), work.resolve("draw"));
      Archives.decode(
          List.of(dev), Output.of(work.resolve("draw.hyp")), Options.none().weights(system.directory()));
      double truth =
          evaluator.errorRate(references, Input.of(work.resolve("draw.hyp"))).percent() - firstPass;
      covered += system.changeLow() <= truth && truth <= system.changeHigh() ? 1 : 0;
      helping += truth < 0 ? 1 : 0;
      worst = Math.max(worst, truth);
    }
    System.out.printf(
        "The interval held the truth in %d of %d draws. %d systems gained, and the worst change was"
            + " %+.2f points.%n",
        covered, DRAWS, helping, worst);
  }
}
