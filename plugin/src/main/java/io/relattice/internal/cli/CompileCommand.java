package io.relattice.internal.cli;

import io.relattice.error.RelatticeException;
import io.relattice.internal.capability.ExportOptions;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.io.Failures;
import io.relattice.internal.io.OutputFile;
import io.relattice.internal.models.Backoff;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.lattice.Vocabulary;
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
  @Parameters(paramLabel = "MODEL", arity = "0..1", description = "A model of any kind.")
  private @Nullable Path file;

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

  @Mixin private MixOptions mix = new MixOptions();
  @Mixin private WordsOption words = new WordsOption();
  @Mixin private LoadingOptions loading = new LoadingOptions();

  @Override
  String run() {
    if (format != null && !List.of(Exportable.BINARY, "arpa", "text", "openfst").contains(format)) {
      throw new UsageException(
          "--to must be binary, arpa, text or openfst; found " + Failures.quote(format));
    }
    String chosen = format != null ? format : formatOfName(out);
    Vocabulary table = words.vocabulary(this);
    if (loading.options(this, table).backoff() != Backoff.EXACT) {
      throw new UsageException("--backoff is not stored; give it where the model is applied");
    }
    try (OutputFile target = create(out)) {
      WeightedModel model = mix.loadOr(file, "MODEL", this, loading, table);
      exportable(model, chosen)
          .export(chosen, new ExportOptions(table, threads(), console()), target.output());
      target.commit();
      return model.name() + ": wrote " + out + " (" + chosen + ")";
    }
  }

  private static Exportable exportable(WeightedModel model, String chosen) {
    if (!(model.model() instanceof Exportable exportable)) {
      throw new RelatticeException(model.name() + ": a model of this kind cannot be converted");
    } else if (!exportable.exportFormats().contains(chosen)) {
      throw new RelatticeException(
          model.name()
              + ": a model of this kind has no "
              + chosen
              + " form; give --to with one of: "
              + String.join(", ", exportable.exportFormats()));
    } else {
      return exportable;
    }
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
