package io.relattice.internal.jobs;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.description.SystemFiles;
import io.relattice.internal.description.WeightsFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.io.SymbolTables;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.LoadingOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.rescore.RunSummary;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Storage;
import io.relattice.internal.utterance.Utterance;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Summary;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Describes lattices, a model or a symbol table. */
public final class InfoJob extends Job {
  private static final Setting<Input> FILE =
      Setting.inputs(
              "file", "FILE", "Lattices in any form, a model, what learn wrote, or a words.txt.")
          .positional()
          .required();

  public static final List<Section> SETTINGS =
      List.of(LatticeOptions.READING.and(FILE), LoadingOptions.SECTION);

  public InfoJob(Options options) {
    super(options, SETTINGS);
  }

  @Override
  protected Summary work() {
    return run.summary(
        "",
        onlyFile()
            .flatMap(
                file -> systemFacts(file).or(() -> modelFacts(file)).or(() -> tableFacts(file)))
            .orElseGet(this::latticeFacts));
  }

  private Optional<Path> onlyFile() {
    Specifier specifier = Storage.specifier(run.get(FILE));
    return run.all(FILE).size() > 1 || specifier.isKaldi() || specifier.isStandardStream()
        ? Optional.empty()
        : Optional.of(specifier.path())
            .filter(file -> Files.isRegularFile(file) || Files.isDirectory(file));
  }

  /** Of what {@code learn} wrote. Its models are loaded, which shows that it is whole. */
  private Optional<Map<String, Object>> systemFacts(Path directory) {
    if (!Files.isRegularFile(directory.resolve(SystemFiles.WEIGHTS))) {
      return Optional.empty();
    }
    PassDescription system = WeightsFile.read(directory, run.encoding());
    LoadedPass pass = system.load(PassOptions.loader(run, system));
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("kind", "second pass");
    facts.put(
        "models",
        pass.models().stream()
            .map(
                model ->
                    Path.of(model.name()).getFileName()
                        + ":"
                        + Decimals.format((float) model.weight()))
            .toList());
    system.acousticScale().ifPresent(scale -> facts.put("acoustic_scale", scale));
    facts.put("word_penalty", pass.wordPenalty());
    facts.put("nbest", pass.nbest());
    facts.put("mbr", pass.decision().isMinimumRisk());
    facts.put(
        "notes", run.read(Input.of(directory.resolve(SystemFiles.WEIGHTS)), InfoJob::comments));
    return Optional.of(facts);
  }

  private static String comments(ByteInput weights) {
    StringJoiner comments = new StringJoiner(" ");
    for (LineReader line = new LineReader(weights);
        line.nextNonBlank() && line.field(0).equals("#"); ) {
      line.fields(1).forEach(comments::add);
    }
    return comments.toString();
  }

  private Optional<Map<String, Object>> tableFacts(Path file) {
    if (Files.isDirectory(file)) {
      return Optional.empty();
    }
    try (ByteInput input = ByteInput.open(file, run.encoding())) {
      if (!SymbolTables.matches(input)) {
        return Optional.empty();
      }
      Vocabulary table = Vocabulary.of(SymbolTables.read(input));
      Map<String, Object> facts = new LinkedHashMap<>();
      facts.put("kind", "symbol table");
      facts.put("words", table.size() - 1);
      facts.put("highest_id", IntStream.range(0, table.size()).map(table::labelOf).max().orElse(0));
      return Optional.of(facts);
    }
  }

  private Optional<Map<String, Object>> modelFacts(Path file) {
    return run.loader()
        .loadIfKnown(file, LoadingOptions.of(run))
        .map(
            loaded -> {
              Map<String, Object> facts = new LinkedHashMap<>();
              facts.put("kind", loaded.kind());
              facts.put(
                  "applied_to",
                  loaded.model() instanceof IncrementalModel ? "lattices" : "n-best paths");
              loaded.model().acousticScale().ifPresent(scale -> facts.put("acoustic_scale", scale));
              facts.putAll(loaded.model().description());
              return facts;
            });
  }

  private Map<String, Object> latticeFacts() {
    LatticeStatistics statistics = new LatticeStatistics();
    try (RecordingInput input = LatticeOptions.open(run, FILE, true)) {
      for (Recording recording; (recording = input.next()) != null; ) {
        Utterance utterance = recording.utterance();
        if (run.get(LatticeOptions.STRICT) && utterance.lattice().isEmpty()) {
          throw RunSummary.fatalIfStrict(utterance.id(), RunSummary.EMPTY);
        }
        statistics.add(utterance);
        run.log().progress("reading lattices", input.shareRead());
      }
      Map<String, Object> facts = new LinkedHashMap<>(statistics.facts());
      if (!input.description().isEmpty()) {
        facts.put("read_as", input.description());
      }
      return facts;
    }
  }
}
