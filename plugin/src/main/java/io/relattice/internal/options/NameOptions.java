package io.relattice.internal.options;

import io.relattice.error.UsageException;
import io.relattice.internal.description.Additions;
import io.relattice.internal.description.SystemFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.names.NameList;
import io.relattice.internal.names.NameModel;
import io.relattice.internal.names.NameWeights;
import io.relattice.internal.names.Pronunciations;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Input;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The names to find by their sound. */
public final class NameOptions {
  private static final double MOST_CAUTION = 1000;

  private static final Setting<Input> NAMES =
      Setting.input(
              "names",
              "FILE",
              "Names and terms to find by their sound, one on each line; or a table with the"
                  + " columns id and name.")
          .inShortHelp();
  private static final Setting<Input> LEXICON =
      Setting.input(
          "lexicon",
          "FILE",
          "How words sound, for --names: CMUdict or a Kaldi lexicon (default: from their"
              + " spelling).");
  public static final Setting<Double> CAUTION =
      Setting.positive(
              "caution",
              "X",
              "How many mended errors it takes to make up for one right word that is broken, for"
                  + " --names and learn (default: 1.5).")
          .orElse(NameModel.DEFAULT_CAUTION);

  public static final Section SECTION = Section.of("Names", NAMES, LEXICON, CAUTION);

  private NameOptions() {}

  /** At least 1, where it weighs errors. */
  public static double cautionForLearning(Run run) {
    if (run.get(CAUTION) < 1 || run.get(CAUTION) > MOST_CAUTION) {
      throw new UsageException(
          "--caution must lie between 1 and 1000, as a broken word is at least one error");
    }
    return run.get(CAUTION);
  }

  /** The names of the options, else those of a learned system, with its weights. */
  static Optional<WeightedModel> load(Run run, Additions stored) {
    Function<ByteInput, NameList> reader = input -> NameList.read(input, lexiconOf(run, stored));
    Optional<NameList> names =
        run.find(NAMES)
            .map(file -> run.once(NameList.class, () -> run.read(file, reader)))
            .or(() -> stored.read(SystemFile.NAMES, reader));
    return names.map(
        list ->
            new WeightedModel(
                run.find(NAMES).map(Input::name).orElse(SystemFile.NAMES.fileName()),
                new NameModel(list, weightsOf(stored), run.get(CAUTION)),
                1));
  }

  /** Makes models of the names that requests bring. */
  public static Function<Collection<String>, NameModel> forRequests(Run run, Additions stored) {
    Pronunciations lexicon = lexiconOf(run, stored);
    NameWeights weights = weightsOf(stored);
    return names -> new NameModel(NameList.of(names, lexicon), weights, run.get(CAUTION));
  }

  /** The files of the options, as text in UTF-8 that a learned system can keep. */
  public static Map<SystemFile, String> texts(Run run) {
    Map<SystemFile, String> texts = new EnumMap<>(SystemFile.class);
    run.find(NAMES)
        .ifPresent(file -> texts.put(SystemFile.NAMES, run.read(file, NameOptions::textOf)));
    run.find(LEXICON)
        .ifPresent(file -> texts.put(SystemFile.LEXICON, run.read(file, NameOptions::textOf)));
    return texts;
  }

  static String textOf(ByteInput input) {
    StringBuilder text = new StringBuilder();
    for (LineReader line = new LineReader(input); line.next(); ) {
      text.append(line.line()).append('\n');
    }
    return text.toString();
  }

  private static Pronunciations lexiconOf(Run run, Additions stored) {
    return run.once(
        Pronunciations.class,
        () ->
            run.find(LEXICON)
                .map(file -> run.read(file, Pronunciations::read))
                .or(() -> stored.read(SystemFile.LEXICON, Pronunciations::read))
                .orElse(Pronunciations.NONE));
  }

  private static NameWeights weightsOf(Additions stored) {
    return stored.read(SystemFile.NAME_WEIGHTS, NameWeights::read).orElse(NameWeights.DEFAULT);
  }
}
