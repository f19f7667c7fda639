package io.relattice.internal.spark;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.jobs.CrfTraining;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.options.CorrectionInputs;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.Platform;
import io.relattice.internal.settings.JobDescription;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.io.Input;
import io.relattice.lattice.Vocabulary;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.spark.SparkFiles;
import org.jspecify.annotations.Nullable;

/** The job on an executor. It is broadcast, so that all tasks there share its models. */
final class Worker implements Platform, Serializable {
  private static final long serialVersionUID = 1L;

  private final JobDescription job;
  private final HadoopFiles files;
  private final @Nullable Double defaultScale;
  private final String driverDirectory = Path.of("").toAbsolutePath().toString();
  private transient @Nullable CorrectionInputs inputs;

  Worker(JobDescription job, HadoopFiles files, OptionalDouble defaultScale) {
    this.job = job;
    this.files = files;
    this.defaultScale = defaultScale.isPresent() ? defaultScale.getAsDouble() : null;
  }

  HadoopFiles files() {
    return files;
  }

  synchronized CorrectionInputs inputs() {
    if (inputs == null) {
      inputs =
          CrfTraining.inputsOf(
              job,
              this,
              this::locate,
              defaultScale == null ? OptionalDouble.empty() : OptionalDouble.of(defaultScale));
    }
    return inputs;
  }

  RecordingInput open(List<String> names, Run run, Vocabulary words, Log log) {
    ReadOptions options = LatticeOptions.readOptions(run, words, false, log);
    return new RecordingInput(names, name -> files.open(name, options.encoding()), options);
  }

  @Override
  public ByteInput open(Input input, Charset encoding) {
    String argument = input.name();
    if (HadoopFiles.isUri(argument)) {
      return files.open(argument, encoding);
    }
    Specifier specifier = Specifier.parse(argument);
    if (specifier.isStandardStream() || specifier.isInputPipe()) {
      throw new RelatticeException(
          Failures.quote(argument) + ": the executors need this too, so it must be a file");
    }
    return ByteInput.open(locate(specifier.path()), encoding);
  }

  @Override
  public List<Section> settings() {
    return ClusterOptions.SETTINGS;
  }

  /** Where the driver has the file, as on a shared file system; else where --files put it. */
  private Path locate(Path file) {
    Path shared = Path.of(driverDirectory).resolve(file);
    Path sent = Path.of(SparkFiles.get(String.valueOf(file.getFileName())));
    return !Files.exists(shared) && Files.exists(sent) ? sent : shared;
  }
}
