package io.relattice.internal.jobs;

import io.relattice.error.UsageException;
import io.relattice.internal.capability.ExportOptions;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.estimate.NgramCounts;
import io.relattice.internal.lm.estimate.NgramEstimator;
import io.relattice.internal.lm.estimate.Smoothing;
import io.relattice.internal.lm.estimate.TrainingText;
import io.relattice.internal.log.Failures;
import io.relattice.internal.models.ModelFormats;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.PruneOptions;
import io.relattice.internal.options.ReferenceOptions;
import io.relattice.internal.options.TextOptions;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.words.ModelWords;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.lattice.Vocabulary;
import java.util.List;
import java.util.Optional;

/** Estimates a back-off n-gram model. */
public final class NgramTraining extends TrainingJob {
  private static final Setting<Integer> ORDER =
      Setting.count("order", "N", "Words in the longest n-gram (default: 3).")
          .orElse(3)
          .inShortHelp();
  private static final Setting<Smoothing> SMOOTHING =
      Setting.choice(
              "smoothing",
              "METHOD",
              "kneser-ney (default), witten-bell or katz.",
              List.of(Smoothing.values()))
          .orElse(Smoothing.KNESER_NEY);
  private static final Setting<Integer> CUTOFFS =
      Setting.natural(
              "cutoffs",
              "COUNT",
              "For each order from 1, leave out n-grams seen at most so often; the last count also"
                  + " applies to higher orders. Words left out become <unk>.")
          .commaSeparated();
  private static final Setting<Input> VOCABULARY =
      Setting.input(
          "vocabulary",
          "FILE",
          "The model's words, one on each line, or a words.txt. Others become <unk>.");
  private static final Setting<String> TO =
      Setting.text(
              "to",
              "FORMAT",
              "binary, arpa, openfst or carpa (default: from MODEL's name, else binary).")
          .inShortHelp();

  public static final List<Section> SETTINGS =
      List.of(
          TextOptions.SECTION.and(VOCABULARY, Run.WORDS),
          Section.of("Model", ORDER, SMOOTHING, CUTOFFS),
          PruneOptions.SECTION,
          WRITING.and(TO));

  public NgramTraining(Options options) {
    super(options, SETTINGS);
  }

  @Override
  String train(ByteOutput output) {
    Vocabulary table = run.words();
    String chosen =
        run.has(TO)
            ? run.get(TO)
            : ModelFormats.impliedBy(run.get(OUTPUT).name(), BackoffModel.FORMATS, table, run.log())
                .replace("text", "arpa");
    int[] cutoffs = run.all(CUTOFFS).stream().mapToInt(Integer::intValue).toArray();
    checkUsage(chosen, cutoffs);
    TrainingText text = new TrainingText(run.get(ORDER), cutoffs.length == 0 ? 0 : cutoffs[0]);
    if (run.has(VOCABULARY)) {
      try (ByteInput input = run.open(run.get(VOCABULARY))) {
        text.fixVocabulary(input);
      }
    }
    BackoffModel model;
    Optional<int[][]> dev;
    long tokens;
    try (NgramCounts counts =
        text.count(ReferenceOptions.text(run, run.get(TextOptions.TEXT)), run.log())) {
      tokens = counts.tokens();
      note("tokens", tokens);
      dev = TextOptions.readDev(run, text.words());
      model = NgramEstimator.estimate(counts, text.words(), run.get(SMOOTHING), cutoffs, run.log());
    }
    model = PruneOptions.apply(run, model);
    model.export(chosen, new ExportOptions(table, run.threads(), run.log()), output);
    return run.get(ORDER)
        + "-gram, "
        + run.get(SMOOTHING)
        + "; "
        + Decimals.counted(tokens, "token")
        + "; "
        + Decimals.counted(model.words().size() - ModelWords.FIRST_WORD, "word")
        + "; "
        + Decimals.counted(model.ngramCount(), "n-gram")
        + (dev.isPresent() ? measure(model, dev.get()) : "");
  }

  private void checkUsage(String chosen, int[] cutoffs) {
    if (!BackoffModel.FORMATS.contains(chosen)) {
      throw new UsageException(
          "--to must be binary, arpa, openfst or carpa; found " + Failures.quote(chosen));
    } else if (chosen.equals("carpa") && !run.words().hasSymbolTable()) {
      throw new UsageException("--to carpa needs --words words.txt");
    } else if (run.get(ORDER) > Limits.NGRAM_ORDER) {
      throw new UsageException("--order must be at most " + Limits.NGRAM_ORDER);
    } else if (cutoffs.length > run.get(ORDER)) {
      throw new UsageException(
          "--cutoffs has " + cutoffs.length + " counts, but --order is " + run.get(ORDER));
    }
    for (int i = 0; i < cutoffs.length; i++) {
      if (cutoffs[i] < (i == 0 ? 0 : cutoffs[i - 1])) {
        throw new UsageException("--cutoffs must start from 0 or more and never fall, as in 0,1,2");
      }
    }
  }
}
