import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.log.Log;
import io.relattice.internal.models.LoadOptions;
import io.relattice.internal.models.ModelLoader;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.search.NBest;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The processor time of a model of any kind on 1000-best lists, on one thread of a warm JVM. Only
 * lattices that fill a list count, and drawing is not timed. {@code -Dsize=N} sets another size.
 *
 * <pre>
 * java -cp plugin/target/relattice.jar bench/NbestTiming.java MODEL WORDS LATTICES...
 * </pre>
 */
final class NbestTiming {
  private static final int LIST_SIZE = Integer.getInteger("size", 1000);
  private static final int WARM_UP_LISTS = 200;

  public static void main(String[] arguments) {
    if (arguments.length < 3) {
      System.err.println("usage: NbestTiming MODEL WORDS LATTICES...");
      System.exit(2);
    }
    Vocabulary words = Vocabulary.read(Path.of(arguments[1]));
    LoadOptions options = new LoadOptions(words, Map.of(), StandardCharsets.UTF_8, 1, Log.SILENT);
    SentenceModel model = new ModelLoader(List.of()).load(Path.of(arguments[0]), options).model();
    List<int[][]> lists = fullLists(List.of(arguments).subList(2, arguments.length), words, model);
    if (lists.isEmpty()) {
      System.err.println("no lattice has " + LIST_SIZE + " distinct word sequences");
      System.exit(1);
    }
    lists.stream().limit(WARM_UP_LISTS).forEach(model::costs);
    double[] times = lists.stream().mapToDouble(list -> milliseconds(model, list)).toArray();
    Arrays.sort(times);
    System.out.printf(
        Locale.ROOT,
        "{\"lists\": %d, \"mean_ms\": %.2f, \"median_ms\": %.2f, \"p99_ms\": %.2f}%n",
        times.length,
        Arrays.stream(times).average().orElseThrow(),
        times[times.length / 2],
        times[times.length * 99 / 100]);
  }

  private static List<int[][]> fullLists(
      List<String> lattices, Vocabulary words, SentenceModel model) {
    WordMapping modelIds = new WordMapping(words, model::wordId);
    CostScales scales = new CostScales(CostScales.DEFAULT_ACOUSTIC_SCALE, 0);
    List<int[][]> lists = new ArrayList<>();
    try (RecordingInput input = new RecordingInput(lattices, ReadOptions.of(words), System.in)) {
      for (Recording recording; (recording = input.next()) != null; ) {
        Utterance utterance = recording.utterance();
        int[][] list =
            NBest.of(utterance.lattice(), scales, LIST_SIZE).stream()
                .map(path -> modelIds.map(path.wordIds()))
                .toArray(int[][]::new);
        if (list.length == LIST_SIZE) {
          lists.add(list);
        }
      }
    }
    return lists;
  }

  private static double milliseconds(SentenceModel model, int[][] list) {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    model.costs(list);
    return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e6;
  }
}
