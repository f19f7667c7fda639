package io.relattice.internal.cli;

import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Print a completion script for Bash and Zsh.",
    footer = "  source <(relattice completion)")
final class CompletionCommand extends BaseCommand {
  @Override
  String run() {
    write("-", output -> output.print(AutoComplete.bash("relattice", Commands.parser(List.of()))));
    return "";
  }
}
