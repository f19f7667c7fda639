package io.relattice.internal.cli;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Decimals;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.MixtureModel;
import io.relattice.internal.lm.MixtureWeights;
import io.relattice.internal.models.Backoff;
import io.relattice.internal.models.LoadOptions;
import io.relattice.internal.models.ModelLoader;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.text.Corpus;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A linear interpolation of back-off models, which counts as one model. */
final class MixOptions {
  private static final double SUM_TOLERANCE = 1e-3;

  @Option(
      names = "--mix",
      paramLabel = "FILE[:SHARE]",
      description =
          "A back-off model to interpolate linearly; repeat it for each. Those without a share"
              + " divide the rest equally.")
  private List<ModelArgument> parts = new ArrayList<>();

  @Option(
      names = "--mix-text",
      paramLabel = "TEXT",
      description = "Choose the shares that predict this text best.")
  private @Nullable String text;

  /** Whether a mixture was asked for. Fails if it was asked for wrongly. */
  boolean isGiven() {
    if (parts.isEmpty() && text == null) {
      return false;
    } else if (parts.size() < 2) {
      throw new UsageException(
          "give --mix for each of at least two models, as in --mix general.arpa:0.8 --mix"
              + " domain.arpa:0.2");
    } else if (text != null && parts.stream().anyMatch(part -> part.weight().isPresent())) {
      throw new UsageException("give the shares of --mix or --mix-text, not both");
    }
    return true;
  }

  /** For a command that takes one model: the file, or else the mixture. */
  WeightedModel loadOr(
      @Nullable Path file,
      String how,
      BaseCommand command,
      LoadingOptions loading,
      Vocabulary words) {
    if (isGiven() == (file != null)) {
      throw new UsageException("give either " + how + ", or --mix for each part of a mixture");
    }
    return file == null
        ? load(command, loading, words)
        : WeightedModel.load(file, 1, loading.loader(), loading.options(command, words));
  }

  /** Loads the mixture, named for its parts and their shares. */
  WeightedModel load(BaseCommand command, LoadingOptions loading, Vocabulary words) {
    double[] shares = shares();
    LoadOptions options = loading.options(command, words);
    if (options.backoff() == Backoff.EPSILON) {
      throw new UsageException(
          "a mixture always backs off exactly; give --backoff epsilon-old to read only the old"
              + " model through epsilon");
    }
    List<BackoffModel> models = new ArrayList<>();
    for (ModelArgument part : parts) {
      ModelLoader.Loaded loaded = loading.loader().load(part.file(), options);
      if (!(loaded.model() instanceof BackoffModel model)) {
        throw new RelatticeException(
            part.file()
                + ": is a model of kind "
                + loaded.kind()
                + "; --mix takes back-off n-gram models. Apply others with --model");
      }
      models.add(model);
    }
    MixtureModel mixture = new MixtureModel(models, shares);
    if (text != null) {
      try (ByteInput input = command.open(text)) {
        mixture = MixtureWeights.fit(mixture, Corpus.read(input, mixture::wordId));
      }
    }
    return new WeightedModel(name(mixture.weights()), mixture, 1);
  }

  private double[] shares() {
    double given = parts.stream().mapToDouble(part -> part.weight().orElse(0)).sum();
    long open = parts.stream().filter(part -> part.weight().isEmpty()).count();
    double[] shares =
        parts.stream().mapToDouble(part -> part.weight().orElse((1 - given) / open)).toArray();
    double sum = Arrays.stream(shares).sum();
    if (Arrays.stream(shares).anyMatch(share -> share <= 0) || Math.abs(sum - 1) > SUM_TOLERANCE) {
      throw new UsageException(
          "the shares of --mix must be above 0 and sum to 1; found " + name(shares));
    }
    return Arrays.stream(shares).map(share -> share / sum).toArray();
  }

  private String name(double[] shares) {
    return IntStream.range(0, shares.length)
        .mapToObj(i -> parts.get(i).file() + ":" + Decimals.fixed(shares[i], 4))
        .collect(Collectors.joining(" + ", "mix(", ")"));
  }
}
