package io.relattice.internal.cli;

import static java.util.Objects.requireNonNull;

import io.relattice.error.UsageException;
import io.relattice.internal.options.Platform;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.IGetter;
import picocli.CommandLine.Model.ISetter;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Splits a command line by a table of settings; the library checks the values. No lambda here takes
 * or implements a picocli type, as the class archive cannot hold those.
 */
final class Parser {
  private Parser() {}

  /** Hands over each value in the order of the command line. */
  static void parse(
      Command command,
      Platform platform,
      List<String> arguments,
      BiConsumer<Setting<?>, String> receiver) {
    parse(new CommandLine(spec(command, platform, receiver)), arguments);
  }

  /** The error for arguments that start with no command of a group. */
  static UsageException unknownCommand(String group, String word) {
    CommandLine root = tree();
    try {
      parse(
          group.isEmpty() ? root : requireNonNull(root.getSubcommands().get(group)), List.of(word));
      return new UsageException("expected a command, found '" + word + "'");
    } catch (UsageException e) {
      return e;
    }
  }

  static String completionScript() {
    return AutoComplete.bash("relattice", tree());
  }

  private static void parse(CommandLine parser, List<String> arguments) {
    try {
      parser
          .setExpandAtFiles(false)
          .setOverwrittenOptionsAllowed(true)
          .parseArgs(arguments.toArray(new String[0]));
    } catch (ParameterException e) {
      List<String> similar =
          e instanceof UnmatchedArgumentException unmatched
              ? unmatched.getSuggestions()
              : List.of();
      throw new UsageException(
          e.getMessage()
              + (similar.isEmpty()
                  ? ""
                  : ". Did you mean "
                      + String.join(" or ", similar.subList(0, Math.min(3, similar.size())))
                      + "?"));
    }
  }

  private static CommandLine tree() {
    CommandSpec root = CommandSpec.create().name("relattice");
    CommandSpec train = CommandSpec.create().name(Commands.TRAIN);
    for (String name : Commands.NAMES) {
      CommandSpec spec = spec(Commands.named(name), Platform.LOCAL, (setting, value) -> {});
      (name.startsWith(Commands.TRAIN) ? train : root).addSubcommand(spec.name(), spec);
    }
    return new CommandLine(root.addSubcommand(Commands.TRAIN, train));
  }

  @SuppressWarnings("deprecation") // Only help() lets two flags waive the required ones.
  private static CommandSpec spec(
      Command command, Platform platform, BiConsumer<Setting<?>, String> receiver) {
    CommandSpec spec =
        CommandSpec.create().name(command.name().substring(command.name().indexOf(' ') + 1));
    for (Section section : command.table(platform)) {
      for (Setting<?> setting : section.settings()) {
        Forwarder forwarder = new Forwarder(setting, receiver);
        boolean several = setting.type() == Setting.Type.INPUTS;
        if (setting.isPositional()) {
          spec.addPositional(
              PositionalParamSpec.builder()
                  .paramLabel(setting.label())
                  .index(spec.positionalParameters().size() + (several ? "..*" : ""))
                  .arity(several ? "1..*" : setting.isRequired() ? "1" : "0..1")
                  .required(setting.isRequired())
                  .type(several ? List.class : String.class)
                  .auxiliaryTypes(String.class)
                  .hasInitialValue(false)
                  .getter(forwarder)
                  .setter(forwarder)
                  .build());
        } else if (setting.type() != Setting.Type.OBJECT) {
          boolean flag = setting.type() == Setting.Type.FLAG;
          OptionSpec.Builder option =
              OptionSpec.builder(
                      setting.letter().isEmpty()
                          ? new String[] {setting.flag()}
                          : new String[] {"-" + setting.letter(), setting.flag()})
                  .required(setting.isRequired())
                  .help(setting == Command.HELP || setting == Command.HELP_ALL)
                  .type(flag ? boolean.class : several ? List.class : String.class)
                  .hasInitialValue(false)
                  .getter(forwarder)
                  .setter(forwarder);
          if (!flag) {
            option
                .paramLabel(setting.label())
                .auxiliaryTypes(String.class)
                .arity(several ? "1..*" : "1");
          }
          if (!setting.choices().isEmpty()) {
            option.completionCandidates(setting.choices());
          }
          spec.addOption(option.build());
        }
      }
    }
    return spec;
  }

  /** Keeps nothing, so that picocli sets each occurrence on its own. */
  @SuppressWarnings({"NullAway", "TypeParameterUnusedInFormals"}) // The signatures are picocli's.
  private record Forwarder(Setting<?> setting, BiConsumer<Setting<?>, String> receiver)
      implements IGetter, ISetter {
    @Override
    public <T> T get() {
      return null;
    }

    @Override
    public <T> T set(T value) {
      for (Object each : value instanceof Collection<?> several ? several : List.of(value)) {
        receiver.accept(setting, each.toString());
      }
      return null;
    }
  }
}
