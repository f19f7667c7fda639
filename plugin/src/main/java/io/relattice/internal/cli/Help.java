package io.relattice.internal.cli;

import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import java.util.List;

/** The help of a command, and the list of commands. */
final class Help {
  private static final int WIDTH = 100;
  private static final int OPTION_COLUMN = 28;
  private static final int COMMAND_COLUMN = 21;

  private static final String ALL_HEADING =
      """
      Usage: relattice COMMAND [OPTIONS]
      The second pass of a speech recognizer: its output in, fewer errors out.
      """;
  private static final String TRAINING_HEADING =
      """
      Usage: relattice train KIND [OPTIONS]
      Train one model, on text or on transcribed lattices.
      """;

  private final StringBuilder text = new StringBuilder();

  private Help() {}

  /** Of all commands, or of those in a group such as {@code train}. */
  static String ofGroup(String group) {
    Help help = new Help();
    help.text.append(group.isEmpty() ? ALL_HEADING : TRAINING_HEADING).append("\nCommands:\n");
    List<Command> commands =
        Commands.NAMES.stream()
            .filter(name -> name.startsWith(group))
            .map(Commands::named)
            .toList();
    commands.forEach(
        command ->
            help.row(
                command.name(),
                command.description().lines().findFirst().orElseThrow(),
                COMMAND_COLUMN));
    return help.text
        + "\nExample:\n"
        + commands.get(0).examples()
        + "\n\nEach command has its own --help.\n";
  }

  /** With {@code all}, every option; else those that most people need. */
  static String of(Command command, List<Section> table, boolean all) {
    Help help = new Help();
    List<Setting<?>> settings =
        table.stream()
            .flatMap(section -> section.settings().stream())
            .filter(setting -> setting.type() != Setting.Type.OBJECT)
            .toList();
    help.text.append("Usage: relattice ").append(command.name()).append(" [OPTIONS]");
    settings.stream()
        .filter(setting -> setting.isRequired() && !setting.isPositional())
        .forEach(
            setting ->
                help.text
                    .append(' ')
                    .append(setting.letter().isEmpty() ? setting.flag() : "-" + setting.letter())
                    .append(' ')
                    .append(value(setting)));
    List<Setting<?>> positional = settings.stream().filter(Setting::isPositional).toList();
    positional.forEach(
        setting ->
            help.text
                .append(' ')
                .append(setting.isRequired() ? value(setting) : "[" + value(setting) + "]"));
    help.text.append('\n');
    command.description().lines().forEach(line -> help.wrap(line, 0));
    help.section("Arguments", positional);
    for (Section section : table) {
      help.section(
          section.title(),
          section.settings().stream()
              .filter(
                  setting ->
                      settings.contains(setting)
                          && !setting.isPositional()
                          && (all || setting.isInShortHelp()))
              .toList());
    }
    help.text.append("\nExample:\n").append(command.examples()).append('\n');
    return help.text + (all ? "" : "\n--help-all shows every option.\n");
  }

  private void section(String title, List<Setting<?>> settings) {
    if (!settings.isEmpty()) {
      text.append('\n').append(title).append(":\n");
    }
    for (Setting<?> setting : settings) {
      String flags =
          setting.isPositional()
              ? ""
              : (setting.letter().isEmpty() ? "" : "-" + setting.letter() + ", ")
                  + setting.flag()
                  + " ";
      row(
          (flags + value(setting)).strip(),
          setting.help().replace(Setting.CHOICES, String.join(", ", setting.choices())),
          OPTION_COLUMN);
    }
  }

  private static String value(Setting<?> setting) {
    return setting.label()
        + (setting.type() == Setting.Type.INPUTS
            ? "..."
            : setting.isCommaSeparated() ? ",..." : "");
  }

  private void row(String name, String description, int column) {
    int gap = column - 2 - name.length();
    text.append("  ").append(name).append(gap > 1 ? " ".repeat(gap) : "\n" + " ".repeat(column));
    wrap(description, column);
  }

  private void wrap(String paragraph, int indent) {
    int column = indent;
    for (String word : paragraph.split(" ", -1)) {
      if (column > indent && column + 1 + word.length() > WIDTH) {
        text.append('\n').append(" ".repeat(indent));
        column = indent;
      } else if (column > indent) {
        text.append(' ');
        column++;
      }
      text.append(word);
      column += word.length();
    }
    text.append('\n');
  }
}
