package io.relattice.internal.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.cli.Main;
import io.relattice.internal.options.Platform;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** A command line that has run, on this machine or on Spark. */
record Submission(int status, String out, String err) {
  static final Path DATA =
      Path.of(System.getProperty("relattice.root"), "testlattices").normalize();

  static Submission local(Object... words) {
    return on(Platform.LOCAL, arguments(words));
  }

  static Submission onSpark(JavaSparkContext spark, Object... words) {
    List<String> arguments = SparkMain.commandLine(arguments(words));
    return on(new Driver(() -> spark), arguments);
  }

  static Submission on(Platform platform, List<String> arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            arguments.toArray(String[]::new), platform, InputStream.nullInputStream(), out, err);
    return new Submission(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** A string is split at its spaces, a list is flattened, and anything else is one argument. */
  static List<String> arguments(Object... words) {
    return Stream.of(words)
        .flatMap(
            word ->
                word instanceof String text
                    ? Stream.of(text.split(" "))
                    : word instanceof List<?> list
                        ? arguments(list.toArray()).stream()
                        : Stream.of(word.toString()))
        .toList();
  }

  Submission succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }
}
