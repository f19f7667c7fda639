package io.relattice.internal.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.ctc.CtcFormat;
import io.relattice.internal.ctc.Guide;
import io.relattice.internal.ctc.TokenList;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.description.SystemFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.NgramModel;
import io.relattice.internal.models.LoadOptions;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.rescore.SearchGuides;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Input;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the output of a CTC model is read. */
public final class CtcOptions {
  public static final Setting<Input> TOKENS =
      Setting.input(
              "tokens",
              "FILE",
              "The tokens of a CTC model, as a list, tokens.txt or vocab.json. The input is then"
                  + " its output for each frame: .npy, .npz or Kaldi's matrices.")
          .inShortHelp();

  /** Its default, NaN, leaves it to the input. */
  public static final Setting<Double> FRAME_SHIFT =
      Setting.positive(
              "frame-shift",
              "SECONDS",
              "The length of a frame, for times (default: 0.02 for CTC output; for Kaldi's"
                  + " alignments what Kaldi noted beside a decode directory, else 0.01).")
          .orElse(Double.NaN);

  /** The tokens, and their file as text. */
  public record TokenFile(TokenList tokens, String text) {}

  private record Chosen(@Nullable CtcFormat format) {}

  private CtcOptions() {}

  /** Those of the options, else those that a weights file names. */
  public static Optional<TokenFile> tokens(Run run) {
    if (run.has(TOKENS)) {
      return Optional.of(
          run.once(TokenFile.class, () -> run.read(run.get(TOKENS), CtcOptions::read)));
    }
    return run.has(Run.WEIGHTS)
        ? PassOptions.describe(run).additions().read(SystemFile.TOKENS, CtcOptions::read)
        : Optional.empty();
  }

  /** Null without tokens. The run's models steer its search, and are loaded when that starts. */
  public static @Nullable CtcFormat format(Run run) {
    return run.has(TOKENS) || run.has(Run.WEIGHTS)
        ? format(run, () -> guideOf(run, PassOptions.describe(run), true))
        : null;
  }

  /** Settles the run's format before any input is opened. */
  public static @Nullable CtcFormat format(Run run, Supplier<Guide> guide) {
    return run.once(
            Chosen.class,
            () ->
                new Chosen(
                    tokens(run)
                        .map(
                            file ->
                                new CtcFormat(
                                    new CtcFormat.Settings(
                                        file.tokens,
                                        () -> run.once(Guide.class, guide),
                                        PassOptions.describe(run)
                                            .beam()
                                            .orElse(CtcFormat.DEFAULT_BEAM),
                                        run.find(FRAME_SHIFT)
                                            .orElse(CtcFormat.DEFAULT_FRAME_SECONDS),
                                        run.threads())))
                        .orElse(null)))
        .format;
  }

  /**
   * Without {@code all}, only the description's own models are loaded, and not names or mixtures.
   */
  public static Guide guideOf(Run run, PassDescription description, boolean all) {
    PassDescription.Loader loader = PassOptions.loader(run, description);
    LoadedPass pass = all ? PassOptions.loaded(run, description, 1) : description.load(loader);
    Path searchModel = description.additions().files().get(SystemFile.SEARCH_MODEL);
    // A learned system's weights fit only the lattices that it was learned from.
    List<WeightedModel> ngrams =
        (searchModel != null
                ? Stream.of(loader.load(new ModelArgument(searchModel, 1)))
                : pass.models().stream()
                    .filter(
                        model -> !description.additions().learnedModels().contains(model.name())))
            .filter(model -> model.weight() > 0 && model.model() instanceof NgramModel)
            .toList();
    String unknownCost = description.modelOptions().get(LoadOptions.UNKNOWN_COST);
    return SearchGuides.of(
        pass,
        ngrams,
        unknownCost == null
            ? SearchGuides.DEFAULT_SPELLING_COST
            : LoadOptions.unknownCost(Optional.of(unknownCost)));
  }

  private static TokenFile read(ByteInput input) {
    String text = NameOptions.textOf(input);
    return new TokenFile(TokenList.read(ByteInput.of(input.name(), text.getBytes(UTF_8))), text);
  }
}
