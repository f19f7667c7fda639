package io.relattice.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The outcome of running a command line in this JVM. */
public record Cli(int status, String out, String err) {
  /** Runs with empty standard input. Arguments are turned into strings. */
  public static Cli run(Object... arguments) {
    return runWithInput(new byte[0], arguments);
  }

  public static Cli runWithInput(byte[] input, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new),
            new ByteArrayInputStream(input),
            out,
            err);
    return new Cli(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Runs, and asserts success. */
  public static Cli ok(Object... arguments) {
    Cli result = run(arguments);
    assertThat(result.status).as(result.err).isZero();
    return result;
  }

  /** Runs, asserts the exit status and that the failure was foreseen, and returns the message. */
  public static String failure(int status, Object... arguments) {
    Cli result = run(arguments);
    assertThat(result.status).as(result.err).isEqualTo(status);
    assertThat(result.err).doesNotContain("unexpected failure", "\tat ");
    return result.err;
  }

  /** The word errors of this run's transcripts. */
  public long errorsAgainst(Path references) {
    return (long)
        runWithInput(out.getBytes(UTF_8), "wer", "--json", references, "-").number("errors");
  }

  /** The first number of that name in the JSON that was printed. */
  public double number(String name) {
    Matcher matcher = Pattern.compile("\"" + name + "\": ([-+.\\dE]+)").matcher(out);
    assertThat(matcher.find()).as("%s in %s%s", name, out, err).isTrue();
    return Double.parseDouble(matcher.group(1));
  }
}
