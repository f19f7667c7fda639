package io.relattice.internal.jobs;

import io.relattice.error.UsageException;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.description.SystemFile;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.learn.Learning;
import io.relattice.internal.learn.LearningData;
import io.relattice.internal.learn.LearningSettings;
import io.relattice.internal.learn.Outcome;
import io.relattice.internal.learn.Speakers;
import io.relattice.internal.learn.Workspace;
import io.relattice.internal.options.CombinationOptions;
import io.relattice.internal.options.CorrectionOptions;
import io.relattice.internal.options.CtcOptions;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.NameOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.options.ReferenceOptions;
import io.relattice.internal.references.Corpus;
import io.relattice.internal.references.TranscriptOptions;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Storage;
import io.relattice.internal.words.Sentences;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;

/** The options of {@code learn}, as the data and settings of {@link Learning}. */
public final class LearnJob extends Job {
  private static final Setting<Input> DEV_LATTICES =
      Setting.inputs(
              "dev-lattices",
              "IN",
              "Held-out lattices to tune and test on (default: some speakers of --lattices).")
          .inShortHelp();
  private static final Setting<Input> TEXT =
      Setting.input("text", "TEXT", "Text of the domain, for language models; repeat it for more.")
          .inShortHelp();
  private static final Setting<Input> UTT2SPK =
      Setting.input(
          "utt2spk",
          "FILE",
          "An utterance id and its speaker on each line (default: utt2spk beside the references,"
              + " else the start of the ids).");
  private static final Setting<Output> OUTPUT =
      Setting.output("output", "DIR", "The directory to write, for --weights.")
          .withLetter('o')
          .required();
  private static final Setting<Double> TIME =
      Setting.positive(
              "time", "MINUTES", "What the work is planned for, on two cores (default: 10).")
          .orElse(10.0)
          .inShortHelp();

  private static final Setting<Boolean> REWRITES =
      Setting.flag(
          "rewrites",
          "Try rules that put in new words on lattices too, even if --time leaves no room for"
              + " them.");

  public static final List<Section> SETTINGS =
      PassOptions.after(
          Section.of(
              "Data",
              CorrectionOptions.LATTICES,
              ReferenceOptions.REFS,
              TEXT,
              DEV_LATTICES,
              CorrectionOptions.DEV_REFS,
              UTT2SPK),
          Section.of("Output", OUTPUT, TIME, REWRITES),
          NameOptions.SECTION,
          CombinationOptions.SECTION,
          ReferenceOptions.SCORING);

  public LearnJob(Options options) {
    super(options, SETTINGS);
  }

  @Override
  protected Summary work() {
    Specifier out = Storage.specifier(run.get(OUTPUT));
    PassDescription given = checkUsage(out);
    try (Workspace workspace = new Workspace(out.path())) {
      given.models().forEach(model -> workspace.protect(model.file()));
      Outcome outcome =
          learn(run.has(CtcOptions.TOKENS) ? forSearch(given, workspace) : given, workspace);
      return run.summary(
          "wrote "
              + run.get(OUTPUT)
              + "; apply it with relattice decode --weights "
              + run.get(OUTPUT),
          outcome.gains() + outcome.verdict(),
          outcome.facts());
    }
  }

  private PassDescription forSearch(PassDescription given, Workspace workspace) {
    TranscriptOptions reading = ReferenceOptions.options(run).with(given.normalization());
    List<Sentences> texts =
        run.all(TEXT).stream()
            .<Sentences>map(text -> new Corpus(ReferenceOptions.source(run, text), reading))
            .toList();
    PassDescription steered =
        Learning.forSearch(given, PassOptions.loader(run, given), texts, workspace, run.log());
    CtcOptions.format(run, () -> CtcOptions.guideOf(run, steered, false));
    return steered;
  }

  private Outcome learn(PassDescription given, Workspace workspace) {
    try (RecordingInput training = CombinationOptions.open(run, CorrectionOptions.LATTICES, false);
        RecordingInput dev = LatticeOptions.open(run, DEV_LATTICES, false)) {
      Map<SystemFile, String> files = NameOptions.texts(run);
      CtcOptions.tokens(run).ifPresent(tokens -> files.put(SystemFile.TOKENS, tokens.text()));
      LearningData data =
          new LearningData(
              speech(training, run.get(ReferenceOptions.REFS)),
              run.find(CorrectionOptions.DEV_REFS).map(references -> speech(dev, references)),
              run.all(TEXT).stream().map(text -> ReferenceOptions.source(run, text)).toList(),
              ReferenceOptions.options(run),
              given,
              PassOptions.loader(run, given),
              files);
      LearningSettings settings =
          new LearningSettings(
              60 * run.get(TIME),
              NameOptions.cautionForLearning(run),
              run.get(REWRITES),
              run.seed(),
              run.threads(),
              run.get(LatticeOptions.STRICT));
      return Learning.run(data, settings, workspace, run.log());
    }
  }

  private LearningData.Speech speech(RecordingInput recordings, Input references) {
    return new LearningData.Speech(
        recordings, ReferenceOptions.read(run, references), speakers(references));
  }

  private PassDescription checkUsage(Specifier out) {
    CorrectionOptions.requireBothOrNeither(run, DEV_LATTICES);
    if (out.isKaldi() || out.isStandardStream()) {
      throw new UsageException("-o must name a directory");

    } else if (run.has(CombinationOptions.WITH) && run.has(DEV_LATTICES)) {
      throw new UsageException(
          "with --with, learn holds out some speakers by itself; give all the speech as --lattices,"
              + " and leave out --dev-lattices");
    } else if (run.has(Run.WEIGHTS)) {
      throw new UsageException(
          "the models of --weights may have seen these transcripts, so learn starts anew; give"
              + " those that have not as --model");
    }
    PassDescription given = PassOptions.describeForFile(run);
    for (ModelArgument model : given.models()) {
      if (model.instance() != null
          || FileNames.hasExtension(model.name(), ".onnx")
          || (Files.exists(model.file())
              && !Files.isRegularFile(model.file())
              && !Files.isDirectory(model.file()))) {
        throw new UsageException(
            model.name()
                + ": a learned system holds a copy of each model, so give a file that needs no"
                + " other, or a neural model's whole directory");
      }
    }
    return given;
  }

  private Map<String, String> speakers(Input references) {
    if (run.has(UTT2SPK)) {
      return run.once(Speakers.Table.class, () -> run.read(run.get(UTT2SPK), Speakers.Table::read))
          .byId();
    }
    Specifier place = Storage.specifier(references);
    return place.isKaldi()
            || place.isStandardStream()
            || !Files.isRegularFile(place.path().resolveSibling("utt2spk"))
        ? Map.of()
        : run.read(Input.of(place.path().resolveSibling("utt2spk")), Speakers.Table::read).byId();
  }
}
