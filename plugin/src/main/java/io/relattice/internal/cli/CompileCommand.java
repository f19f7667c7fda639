package io.relattice.internal.cli;

import io.relattice.error.RelatticeException;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.io.Failures;
import io.relattice.internal.models.ModelLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compile",
    description = "Convert a model: to the mapped binary form, or to ARPA, text or OpenFst.",
    footer = "  relattice compile big.arpa.gz -o big.rlm")
final class CompileCommand extends BaseCommand {
  @Parameters(paramLabel = "MODEL", description = "A model of any kind.")
  private Path model = Path.of("");

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      required = true,
      description = "The file to write, or -.")
  private String out = "";

  @Option(
      names = "--to",
      paramLabel = "FORMAT",
      description = "binary, arpa, text or openfst (default: from OUT's name, else binary).")
  private @Nullable String format;

  @Mixin private WordsOption words = new WordsOption();
  @Mixin private LoadingOptions loading = new LoadingOptions();

  @Override
  String run() {
    if (format != null && !List.of(Exportable.BINARY, "arpa", "text", "openfst").contains(format)) {
      throw new UsageException(
          "--to must be binary, arpa, text or openfst; found " + Failures.quote(format));
    }
    String chosen = format != null ? format : formatOfName(out);
    write(
        out,
        output -> {
          ModelLoader.Loaded loaded = loading.load(this, model, words.vocabulary(this));
          if (!(loaded.model() instanceof Exportable exportable)) {
            throw new RelatticeException(
                model + ": a model of kind " + loaded.kind() + " cannot be converted");
          } else if (!exportable.exportFormats().contains(chosen)) {
            throw new RelatticeException(
                model
                    + ": a model of kind "
                    + loaded.kind()
                    + " has no "
                    + chosen
                    + " form; give --to with one of: "
                    + String.join(", ", exportable.exportFormats()));
          } else {
            exportable.export(chosen, output);
          }
        });
    return "wrote " + out + " (" + chosen + ")";
  }

  /** The format that a model file's name implies. */
  static String formatOfName(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return switch (plain.substring(plain.lastIndexOf('.') + 1)) {
      case "arpa" -> "arpa";
      case "txt", "tsv" -> "text";
      case "fst" -> "openfst";
      default -> Exportable.BINARY;
    };
  }
}
