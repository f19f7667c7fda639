package io.relattice.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.error.RelatticeException;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.crf.ComposedSet;
import io.relattice.internal.crf.CrfObjective;
import io.relattice.internal.crf.FeatureSpace;
import io.relattice.internal.crf.GaussianPrior;
import io.relattice.internal.crf.Loss;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.options.CorrectionInputs;
import io.relattice.internal.options.Platform;
import io.relattice.internal.training.TrainingReader;
import io.relattice.internal.trainingdata.BlockCache;
import java.io.File;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The job on two executor processes, which talk to the driver over the loopback interface. */
@Timeout(600)
class ExecutorsIT {
  // More than the tree's fan-in, so that the executors add sums too.
  private static final int SHARDS = 9;
  private static final Path JAR = Path.of("target", "relattice-spark.jar").toAbsolutePath();
  private static final String JVM_OPTIONS = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1";
  private static final String SHORT_CRF = "--sigma 2 --margin 1 --iterations 4";
  private static final String SHORT_PERCEPTRON = "--alpha0 2 --passes 2";
  private static final List<Object> WORDS =
      List.of("--words", Submission.DATA.resolve("words.txt"));
  private static final List<Object> REFS = List.of("--refs", Submission.DATA.resolve("train/text"));

  @TempDir static Path directory;
  private static Path shards;
  private static Path start;
  private static JavaSparkContext spark;

  @BeforeAll
  static void startCluster() throws Exception {
    SparkConf conf =
        new SparkConf()
            .setMaster("local-cluster[2,1,512]")
            .setJars(new String[] {JAR.toString()})
            .set("spark.executor.memory", "512m")
            .set("spark.executor.extraJavaOptions", JVM_OPTIONS)
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.driver.bindAddress", "127.0.0.1")
            .set("spark.ui.enabled", "false");
    spark = new JavaSparkContext(SparkMain.configure(conf, false));
    shards = writeShards();
    start = directory.resolve("start.rlm");
    Submission.local(
            "train perceptron", SHORT_PERCEPTRON, WORDS, REFS, "--lattices", shards, "-o", start)
        .succeeded();
    awaitExecutors();
  }

  @AfterAll
  static void stopCluster() {
    spark.close();
  }

  @Test
  void objectiveAndGradientEqualLocalTrainings() {
    List<String> arguments =
        SparkMain.commandLine(
            Submission.arguments(
                WORDS,
                REFS,
                "--lattices",
                shards,
                "--init",
                start,
                "--sigma 2 --margin 1 --iterations 1 -o",
                directory.resolve("probe.rlm")));
    List<double[]> expected = evaluate(Platform.LOCAL, arguments);
    List<double[]> found = evaluate(new Driver(() -> spark), arguments);

    assertThat(found).hasSize(3);
    for (int loss = 0; loss < found.size(); loss++) {
      assertThat(expected.get(loss)).hasSizeGreaterThan(100);
      assertClose(found.get(loss), expected.get(loss));
    }
  }

  @Test
  void killingAnExecutorChangesNoByte() throws Exception {
    List<Object> options =
        List.of(
            SHORT_PERCEPTRON,
            SHORT_CRF,
            WORDS,
            REFS,
            "--lattices",
            shards,
            "--dev-lattices",
            Submission.DATA.resolve("dev"),
            "--dev-refs",
            Submission.DATA.resolve("dev/text"),
            "-o");
    Killer counter = new Killer(Integer.MAX_VALUE);
    listen(
        counter,
        () -> Submission.onSpark(spark, options, directory.resolve("calm.rlm")).succeeded());
    // By then the lattices are prepared, composed and cached, and gradients are being summed.
    Killer killer = new Killer(counter.tasks.get() * 2 / 3);
    listen(
        killer,
        () -> Submission.onSpark(spark, options, directory.resolve("killed.rlm")).succeeded());

    assertThat(killer.lost.getCount()).isZero();
    assertThat(killer.tasks.get())
        .as("tasks, with those that were repeated")
        .isGreaterThan(counter.tasks.get());
    assertThat(directory.resolve("killed.rlm"))
        .hasSameBinaryContentAs(directory.resolve("calm.rlm"));
    awaitExecutors();
  }

  @Test
  void onePartitionTrainsTheLocalModelFromUris() {
    List<Object> options =
        List.of(
            SHORT_PERCEPTRON,
            SHORT_CRF,
            "--dev-lattices",
            Submission.DATA.resolve("dev"),
            "--dev-refs",
            Submission.DATA.resolve("dev/text"));
    Path local = directory.resolve("local.rlm");
    Path remote = directory.resolve("remote.rlm");
    Submission.local("train crf", options, WORDS, REFS, "--lattices", shards, "-o", local)
        .succeeded();
    Submission.onSpark(
            spark,
            options,
            "--partitions 1 --words",
            uri(Submission.DATA.resolve("words.txt")),
            "--refs",
            uri(Submission.DATA.resolve("train/text")),
            "--lattices",
            uri(shards.resolve("lat.*")),
            "-o",
            uri(remote))
        .succeeded();

    assertSameModel(remote, local);
  }

  /** Without a symbol table, each file brings its words in an order of its own. */
  @Test
  void spelledWordsCountsAndModelsGiveTheLocalModel() throws IOException {
    Path spelled = Files.createDirectory(directory.resolve("spelled"));
    Submission.local("filter --to slf", WORDS, shards.resolve("lat.1"), "-o", spelled).succeeded();
    Path relative =
        Path.of("").toAbsolutePath().relativize(Submission.DATA.resolve("first-pass.arpa"));
    List<Object> options =
        List.of(
            SHORT_CRF,
            "--order 2 --min-counts 0.5 --old-lm",
            relative,
            "--model",
            relative,
            "--lm-text",
            Submission.DATA.resolve("lm.txt"),
            "--lm-folds 2",
            REFS,
            "--lattices",
            spelled,
            "-o");
    Submission local =
        Submission.local("train crf", options, directory.resolve("counts-local.rlm")).succeeded();
    Submission remote =
        Submission.onSpark(spark, "--partitions 2", options, directory.resolve("counts.rlm"))
            .succeeded();

    assertSameModel(directory.resolve("counts.rlm"), directory.resolve("counts-local.rlm"));
    assertThat(remote.err().lines())
        .containsAll(
            local.err().lines().filter(line -> line.matches("(training on|held out).*")).toList());
  }

  @Test
  void rewritesGiveTheLocalModel() throws IOException {
    Path lists = Files.createDirectory(directory.resolve("lists"));
    StringBuilder text = new StringBuilder();
    for (int file = 0; file < 2; file++) {
      StringBuilder table = new StringBuilder("id\trank\tcost\twords\n");
      for (int i = 100 * file; i < 100 * (file + 1); i++) {
        text.append("u" + i + " play coldplay " + (i % 3 == 0 ? "now" : "again") + "\n");
        table.append("u" + i + "\t1\t0\tplay cold play now\n");
        table.append("u" + i + "\t2\t" + (i % 3 == 0 ? 3 : 0.5) + "\tplay cold play again\n");
      }
      Files.writeString(lists.resolve(file + ".tsv"), table);
    }
    List<Object> options =
        List.of(
            SHORT_CRF,
            "--rewrites --min-counts 0.5 --refs",
            Files.writeString(directory.resolve("lists.txt"), text),
            "--lattices",
            lists.resolve("0.tsv"),
            lists.resolve("1.tsv"),
            "-o");
    Path local = directory.resolve("rules-local.rlm");
    Path remote = directory.resolve("rules.rlm");
    Submission.local("train crf", options, local).succeeded();

    assertThat(Submission.onSpark(spark, "--partitions 2", options, remote).succeeded().err())
        .contains("rewrites kept");
    assertClose(ruleWeights(remote), ruleWeights(local));
  }

  @Test
  void badInputEndsInOneLineAndLeavesNoFile(@TempDir Path own) throws IOException {
    Path cut = own.resolve("lat.1.gz");
    Files.write(
        cut, Arrays.copyOf(Files.readAllBytes(Submission.DATA.resolve("train/lat.1.gz")), 5000));
    Map<Object, String> messages =
        Map.of(
            cut,
            "lat.1.gz",
            own.resolve("none"),
            "no such file",
            "-",
            "must be files",
            "nowhere:///lat.1.gz",
            "nowhere",
            Submission.DATA.resolve("dev"),
            "no utterance id matches");
    messages.forEach(
        (input, message) -> {
          Submission job =
              Submission.onSpark(
                  spark, WORDS, REFS, "--lattices", input, "-o", uri(own.resolve("model.rlm")));
          assertThat(job.status()).isEqualTo(1);
          assertThat(job.err()).startsWith("error: ").contains(message).hasLineCount(1);
          assertThat(own.toFile().list()).containsExactly("lat.1.gz");
        });
    assertThat(Submission.onSpark(spark, "--partitions 0").status()).isEqualTo(2);
    assertThat(Submission.onSpark(spark, "--help").out()).contains("--partitions");
    assertThat(Submission.onSpark(spark, "--help-all").out())
        .contains("--partitions", "--min-counts");
  }

  @Test
  void sparkSubmitRunsTheJar() throws Exception {
    Path log = directory.resolve("submit.log");
    List<Object> options =
        List.of(
            SHORT_CRF,
            WORDS,
            REFS,
            "--init",
            start,
            "--lattices",
            Submission.DATA.resolve("train"),
            "-o");
    Process submit =
        new ProcessBuilder(
                Submission.arguments(
                    Path.of(System.getProperty("java.home"), "bin", "java"),
                    JVM_OPTIONS,
                    "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                    "-cp",
                    new File(System.getenv("SPARK_HOME"), "jars/*"),
                    "org.apache.spark.deploy.SparkSubmit --master local[1] --conf"
                        + " spark.ui.enabled=false",
                    JAR,
                    options,
                    directory.resolve("submitted.rlm")))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Submission.local("train crf", options, directory.resolve("unsubmitted.rlm")).succeeded();

    assertThat(submit.waitFor()).as(Files.readString(log)).isZero();
    assertSameModel(directory.resolve("submitted.rlm"), directory.resolve("unsubmitted.rlm"));
  }

  /** Kills one of this test's executors as a task starts. */
  private static final class Killer extends SparkListener {
    final AtomicInteger tasks = new AtomicInteger();
    final CountDownLatch lost = new CountDownLatch(1);
    private final int fatalTask;

    Killer(int fatalTask) {
      this.fatalTask = fatalTask;
    }

    @Override
    public void onTaskStart(SparkListenerTaskStart event) {
      if (tasks.incrementAndGet() == fatalTask) {
        executors().get(0).destroyForcibly();
      }
    }

    @Override
    public void onExecutorRemoved(SparkListenerExecutorRemoved event) {
      lost.countDown();
    }
  }

  private static void listen(SparkListener listener, Runnable job) throws Exception {
    spark.sc().listenerBus().waitUntilEmpty();
    spark.sc().addSparkListener(listener);
    job.run();
    spark.sc().listenerBus().waitUntilEmpty();
    spark.sc().removeSparkListener(listener);
  }

  /** The executors are this process's only children, and start a few helpers of their own. */
  private static List<ProcessHandle> executors() {
    return ProcessHandle.current()
        .children()
        .filter(child -> child.info().command().orElse("").endsWith("java"))
        .toList();
  }

  private static void awaitExecutors() throws InterruptedException {
    while (spark.sc().getExecutorIds().size() < 2) {
      Thread.sleep(100);
    }
    assertThat(executors()).hasSize(2);
  }

  /** For each loss, the gradient and then the objective at the starting model. */
  private static List<double[]> evaluate(Platform platform, List<String> arguments) {
    List<double[]> results = new ArrayList<>();
    Platform probe =
        new Platform() {
          @Override
          public TrainingReader.Loaded load(CorrectionInputs inputs, BlockCache cache) {
            TrainingReader.Loaded loaded = platform.load(inputs, cache);
            CorrectionModel model = CorrectionModel.read(ModelFile.open(start));
            NgramWeights weights =
                model
                    .weights()
                    .compact(token -> loaded.tokens().tokenOf(model.words().word(token)));
            double[] point = CrfObjective.pointOf(weights);
            try (ComposedSet lattices = loaded.data().training().compose(weights.features())) {
              for (Loss loss :
                  List.of(
                      new Loss(Loss.Kind.LIKELIHOOD, 0),
                      new Loss(Loss.Kind.LIKELIHOOD, 1),
                      new Loss(Loss.Kind.EXPECTED_ERRORS, 0))) {
                double[] gradient = new double[point.length];
                double value =
                    new CrfObjective(
                            lattices,
                            weights.features(),
                            FeatureSpace.PLAIN,
                            loss,
                            GaussianPrior.halving(2, 3))
                        .evaluate(point, gradient);
                results.add(
                    DoubleStream.concat(Arrays.stream(gradient), DoubleStream.of(value)).toArray());
              }
            }
            throw new RelatticeException("evaluated");
          }
        };
    assertThat(Submission.on(probe, arguments).err()).endsWith("error: evaluated\n");
    return results;
  }

  private static double[] ruleWeights(Path file) {
    return CorrectionModel.read(ModelFile.open(file)).rewrites().orElseThrow().weights();
  }

  private static void assertSameModel(Path found, Path expected) {
    Map<List<String>, Double> costs = costs(found);
    Map<List<String>, Double> wanted = costs(expected);
    assertThat(wanted).hasSizeGreaterThan(100);
    assertThat(costs).containsOnlyKeys(wanted.keySet());
    assertClose(
        wanted.keySet().stream().mapToDouble(costs::get).toArray(),
        wanted.values().stream().mapToDouble(cost -> cost).toArray());
  }

  private static Map<List<String>, Double> costs(Path model) {
    return CorrectionModel.read(ModelFile.open(model)).strongest(Integer.MAX_VALUE).stream()
        .filter(ngram -> Math.abs(ngram.cost()) > 1e-9)
        .collect(
            Collectors.toMap(CorrectionModel.Correction::words, CorrectionModel.Correction::cost));
  }

  /** Each to a millionth of itself; a sum that cancels has only rounding noise to compare. */
  private static void assertClose(double[] found, double[] expected) {
    assertThat(found).hasSameSizeAs(expected);
    for (int i = 0; i < found.length; i++) {
      assertThat(found[i]).isCloseTo(expected[i], within(1e-6 * Math.abs(expected[i]) + 1e-12));
    }
  }

  private static Path writeShards() throws IOException {
    Path numbered = Files.createDirectory(directory.resolve("numbered"));

    List<String> lines = Files.readAllLines(Submission.DATA.resolve("train/text"));
    for (int shard = 0; shard < SHARDS; shard++) {
      Path ids =
          Files.write(
              directory.resolve("ids"),
              lines.subList(shard * lines.size() / SHARDS, (shard + 1) * lines.size() / SHARDS));
      Submission.local(
              "filter",
              WORDS,
              "--ids",
              ids,
              Submission.DATA.resolve("train/lat.1.gz"),
              "-o",
              numbered.resolve("lat." + (shard + 1)))
          .succeeded();
    }
    return numbered;
  }

  /** Hadoop takes a URI as it is written, without escapes. A String would be split at spaces. */
  private static CharSequence uri(Path file) {
    return CharBuffer.wrap("file://" + file.toAbsolutePath());
  }
}
