package io.relattice.internal.cli;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.options.Platform;
import io.relattice.testing.SharedData;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class UsageTest {
  static Stream<String> commands() {
    return Stream.concat(Stream.of("", " train"), Commands.NAMES.stream().map(name -> " " + name))
        .map(name -> "relattice" + name);
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyHelpHasAnExampleThatParses(String command) {
    String help = Cli.ok((Object[]) arguments(command + " --help")).out();
    Matcher example =
        Pattern.compile(Pattern.quote(command) + "[^|>)\n]*")
            .matcher(help.substring(help.indexOf("Example:")).replaceAll("\\\\\n", " "));

    assertThat(example.find()).as(help).isTrue();
    List<String> arguments = List.of(arguments(example.group()));
    int nameLength = arguments.get(0).equals("train") ? 2 : 1;
    Command named = Commands.named(String.join(" ", arguments.subList(0, nameLength)));
    List<String> values = new ArrayList<>();
    Parser.parse(
        named,
        Platform.LOCAL,
        arguments.subList(nameLength, arguments.size()),
        (setting, value) -> values.add(value));
    assertThat(values.isEmpty()).isEqualTo(arguments.size() == nameLength);
    assertThat(help.lines().count()).as("lines of %s", help).isLessThanOrEqualTo(50);
  }

  @ParameterizedTest
  @CsvSource({
    "decod x, decode",
    "decode, IN",
    "decode --threads 0 x, from 1",
    "decode --acoustic-scale nan x, a number",
    "decode --modle m x, --model",
    "train, Usage"
  })
  void badUsageIsStatusTwo(String line, String message) {
    assertThat(Cli.failure(2, (Object[]) line.split(" "))).contains(message);
  }

  @Test
  void helpIsAlsoACommand() {
    assertThat(Cli.ok("help", "train", "crf")).isEqualTo(Cli.ok("train", "crf", "--help"));
  }

  @Test
  void aStackTraceNeedsDebug() {
    assertThat(Cli.failure(1, "decode", "no-such-file")).hasLineCount(1);
    assertThat(Cli.run("decode", "--debug", "no-such-file").err()).contains("\tat ");
  }

  private static String[] arguments(String commandLine) {
    return Pattern.compile("\\s+").splitAsStream(commandLine).skip(1).toArray(String[]::new);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "--acoustic-scale=12; --acoustic-scale 1/12",
        "--old-lm=@; none takes its place",
        "--acoustic-scale=1;",
        "--model=@:-0.5;"
      })
  void aLikelyMistakeGetsAWarning(String option, String warning) {
    String err =
        Cli.ok(
                "decode",
                "--quiet",
                "--words",
                SharedData.inProject("testlattices/words.txt"),
                option.replace(
                    "@", SharedData.inProject("testlattices/first-pass.arpa").toString()),
                SharedData.inProject("testlattices/dev"))
            .err();
    assertThat(err).hasLineCount(warning == null ? 0 : 1).contains(requireNonNullElse(warning, ""));
  }
}
