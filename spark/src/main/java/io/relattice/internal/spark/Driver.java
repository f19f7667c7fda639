package io.relattice.internal.spark;

import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.options.CorrectionInputs;
import io.relattice.internal.options.Platform;
import io.relattice.internal.settings.JobDescription;
import io.relattice.internal.settings.Section;
import io.relattice.internal.training.TrainingReader;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.io.Input;
import io.relattice.io.Output;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The platform of the command itself. Spark starts when it is first needed, so not for --help. */
final class Driver implements Platform {

  private final Supplier<JavaSparkContext> start;

  private @Nullable JavaSparkContext spark;

  Driver(Supplier<JavaSparkContext> start) {

    this.start = start;
  }

  @Override
  public List<Section> settings() {
    return ClusterOptions.SETTINGS;
  }

  @Override
  public boolean isRemote(String argument) {
    return HadoopFiles.isUri(argument);
  }

  @Override
  public ByteInput open(Input input, Charset encoding) {
    return isRemote(input.name())
        ? files().open(input.name(), encoding)
        : Platform.super.open(input, encoding);
  }

  @Override
  public OutputFile create(Output output, int threads) {
    return isRemote(output.name())
        ? files().create(output.name(), threads)
        : Platform.super.create(output, threads);
  }

  @Override
  public TrainingReader.Loaded load(CorrectionInputs inputs, BlockCache cache) {
    Worker worker = new Worker(JobDescription.of(inputs.run()), files(), inputs.defaultScale());
    return new Distribution(spark(), worker, inputs).load(cache);
  }

  @Override
  public String heapOption(long gigabytes) {
    return "spark-submit --driver-memory " + gigabytes + "g";
  }

  private HadoopFiles files() {
    return new HadoopFiles(spark().hadoopConfiguration());
  }

  private synchronized JavaSparkContext spark() {
    if (spark == null) {
      spark = SparkFailures.explained(start);
    }
    return spark;
  }
}
