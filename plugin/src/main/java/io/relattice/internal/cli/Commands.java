package io.relattice.internal.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/**
 * The tree of commands. Only those that a command line names are built: reflection is slow. No
 * lambda on the way to a command takes or implements a picocli type, as the class archive cannot
 * hold those.
 */
final class Commands {
  private Commands() {}

  @Command(
      name = "relattice",
      description =
          "The second pass of a speech recognizer: rescores lattices, and trains the models for"
              + " it.",
      synopsisSubcommandLabel = "COMMAND",
      usageHelpWidth = 100,
      mixinStandardHelpOptions = true,
      versionProvider = Version.class,
      footerHeading = "%nExample:%n",
      footer = {
        "  relattice decode --words words.txt --old-lm G.fst --model big.arpa.gz lat.1.gz",
        "",
        "Each command has its own --help."
      })
  private static final class Root {}

  @Command(
      name = "train",
      description = "Train a model on lattices or on text.",
      synopsisSubcommandLabel = "KIND",
      usageHelpWidth = 100,
      mixinStandardHelpOptions = true,
      versionProvider = Version.class,
      footerHeading = "%nExample:%n",
      footer =
          "  relattice train crf --words words.txt --lattices decode_train --refs text -o crf.rlm")
  private static final class Train {}

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "relattice "
            + Objects.requireNonNullElse(
                Commands.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }

  private static Map<String, Class<?>> commands() {
    Map<String, Class<?>> commands = new LinkedHashMap<>();
    commands.put("decode", DecodeCommand.class);
    commands.put("rescore", RescoreCommand.class);
    commands.put("nbest", NbestCommand.class);
    commands.put("filter", FilterCommand.class);
    commands.put("oracle", OracleCommand.class);
    commands.put("wer", WerCommand.class);
    commands.put("tune", TuneCommand.class);
    commands.put("train", Train.class);
    commands.put("compile", CompileCommand.class);
    commands.put("fst", FstCommand.class);
    commands.put("perplexity", PerplexityCommand.class);
    commands.put("sample", SampleCommand.class);
    commands.put("info", InfoCommand.class);
    commands.put("completion", CompletionCommand.class);
    return commands;
  }

  private static Map<String, Class<?>> trainers() {
    Map<String, Class<?>> trainers = new LinkedHashMap<>();
    trainers.put("perceptron", TrainPerceptronCommand.class);
    trainers.put("crf", TrainCrfCommand.class);
    trainers.put("ngram", TrainNgramCommand.class);
    trainers.put("vmm", TrainVmmCommand.class);
    trainers.put("trf", TrainTrfCommand.class);
    trainers.put("wsme", TrainWsmeCommand.class);
    trainers.put("classes", TrainClassesCommand.class);
    return trainers;
  }

  /** A parser for these arguments; for none, the whole tree. */
  static CommandLine parser(List<String> arguments) {
    // Once a command is named, the root's own help and options cannot be asked for.
    CommandLine root =
        new CommandLine(
            namesOneOf(commands(), arguments)
                ? CommandSpec.create().name("relattice")
                : new Root());
    addNamed(root, commands(), arguments);
    CommandLine train = root.getSubcommands().get("train");
    if (train != null) {
      addNamed(
          train, trainers(), arguments.subList(Math.min(1, arguments.size()), arguments.size()));
    }
    return root.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .registerConverter(double.class, new Numbers.Finite())
        .registerConverter(Double.class, new Numbers.Finite())
        .registerConverter(ModelArgument.class, new ModelArgument.Converter());
  }

  private static void addNamed(
      CommandLine parent, Map<String, Class<?>> children, List<String> arguments) {
    boolean named = namesOneOf(children, arguments);
    for (Map.Entry<String, Class<?>> child : children.entrySet()) {
      if (!named || child.getKey().equals(arguments.get(0))) {
        parent.addSubcommand(child.getKey(), child.getValue());
      }
    }
  }

  private static boolean namesOneOf(Map<String, Class<?>> children, List<String> arguments) {
    return !arguments.isEmpty() && children.containsKey(arguments.get(0));
  }
}
