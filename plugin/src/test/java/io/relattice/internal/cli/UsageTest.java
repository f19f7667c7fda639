package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class UsageTest {
  static Stream<String> commands() {
    return names(Commands.parser(List.of()));
  }

  private static Stream<String> names(CommandLine command) {
    return Stream.concat(
        Stream.of(command.getCommandSpec().qualifiedName()),
        command.getSubcommands().values().stream().flatMap(UsageTest::names));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyHelpHasAnExampleThatParses(String command) {
    String help = Cli.ok((Object[]) arguments(command + " --help")).out();
    Matcher example =
        Pattern.compile(Pattern.quote(command) + "[^|>)\n]*")
            .matcher(help.substring(help.indexOf("Example:")).replaceAll("\\\\\n", " "));

    assertThat(example.find()).as(help).isTrue();
    String[] arguments = arguments(example.group());
    assertThat(Commands.parser(List.of(arguments)).parseArgs(arguments).unmatched()).isEmpty();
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
}
