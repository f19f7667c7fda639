package io.relattice.internal.options;

import io.relattice.error.RelatticeException;
import io.relattice.error.UsageException;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.lm.MixtureModel;
import io.relattice.internal.lm.MixtureWeights;
import io.relattice.internal.lm.NgramModel;
import io.relattice.internal.models.Backoff;
import io.relattice.internal.models.LoadOptions;
import io.relattice.internal.models.ModelLoader;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Input;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A linear interpolation of back-off models, which counts as one model. */
public final class MixOptions {
  private static final Setting<ModelArgument> MIX =
      Setting.model(
              "mix",
              "FILE[:SHARE]",
              "A back-off model to interpolate linearly; repeat it for each. Those without a share"
                  + " divide the rest equally.")
          .holding(Setting.MODEL);
  private static final Setting<Input> MIX_TEXT =
      Setting.input("mix-text", "TEXT", "Choose the shares that predict this text best.");
  public static final Section SECTION = Section.of("Mixing back-off models", MIX, MIX_TEXT);

  private MixOptions() {}

  private static final double SUM_TOLERANCE = 1e-3;

  /** Whether a mixture was asked for. Fails if it was asked for wrongly. */
  public static boolean isGiven(Run run) {
    if (run.all(MIX).isEmpty() && !run.has(MIX_TEXT)) {
      return false;
    } else if (run.all(MIX).size() < 2) {
      throw new UsageException(
          "give --mix for each of at least two models, as in --mix general.arpa:0.8 --mix"
              + " domain.arpa:0.2");
    } else if (run.has(MIX_TEXT)
        && run.all(MIX).stream().anyMatch(part -> part.weight().isPresent())) {
      throw new UsageException("give the shares of --mix or --mix-text, not both");
    }
    return true;
  }

  /** For a command that takes one model: the file, or else the mixture. */
  public static WeightedModel loadOr(Run run, Setting<Path> file, String how) {
    if (isGiven(run) == run.has(file)) {
      throw new UsageException("give either " + how + ", or --mix for each part of a mixture");
    }
    return run.has(file)
        ? WeightedModel.load(run.get(file), 1, run.loader(), LoadingOptions.of(run))
        : load(run);
  }

  /** Loads the mixture, named for its parts and their shares. */
  public static WeightedModel load(Run run) {
    double[] shares = shares(run);
    LoadOptions options = LoadingOptions.of(run);
    if (options.backoff() == Backoff.EPSILON) {
      throw new UsageException(
          "a mixture always backs off exactly; give --backoff epsilon-old to read only the old"
              + " model through epsilon");
    }
    List<NgramModel> models = new ArrayList<>();
    for (ModelArgument part : run.all(MIX)) {
      ModelLoader.Loaded loaded = run.loader().load(part.file(), options);
      if (!(loaded.model() instanceof NgramModel model) || model instanceof MixtureModel) {
        throw new RelatticeException(
            part.file()
                + ": is a model of kind "
                + loaded.kind()
                + "; --mix takes back-off n-gram models. Apply others with --model");
      }
      models.add(model);
    }
    MixtureModel mixture = new MixtureModel(models, shares);
    if (run.has(MIX_TEXT)) {
      mixture =
          MixtureWeights.fit(
              mixture, ReferenceOptions.text(run, run.get(MIX_TEXT)).read(mixture::wordId));
    }
    return new WeightedModel(name(run, mixture.weights()), mixture, 1);
  }

  private static double[] shares(Run run) {
    double given = run.all(MIX).stream().mapToDouble(part -> part.weight().orElse(0)).sum();
    long open = run.all(MIX).stream().filter(part -> part.weight().isEmpty()).count();
    double[] shares =
        run.all(MIX).stream()
            .mapToDouble(part -> part.weight().orElse((1 - given) / open))
            .toArray();
    double sum = Arrays.stream(shares).sum();
    if (Arrays.stream(shares).anyMatch(share -> share <= 0) || Math.abs(sum - 1) > SUM_TOLERANCE) {
      throw new UsageException(
          "the shares of --mix must be above 0 and sum to 1; found " + name(run, shares));
    }
    return Arrays.stream(shares).map(share -> share / sum).toArray();
  }

  private static String name(Run run, double[] shares) {
    return IntStream.range(0, shares.length)
        .mapToObj(i -> run.all(MIX).get(i).file() + ":" + Decimals.fixed(shares[i], 4))
        .collect(Collectors.joining(" + ", "mix(", ")"));
  }
}
