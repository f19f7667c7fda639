package io.relattice.internal.learn;

import io.relattice.internal.capability.Exportable;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.description.SystemFile;
import io.relattice.internal.description.SystemFiles;
import io.relattice.internal.description.WeightsFile;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.log.Failures;
import io.relattice.internal.report.ErrorFacts;
import io.relattice.internal.report.Report;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.lattice.Vocabulary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** Puts a learned system into one directory that needs no other file. */
final class SystemWriter {
  private final Path directory;
  private final Map<Path, Path> stored = new HashMap<>();
  private final Vocabulary words;
  private final PassDescription.Loader loader;

  SystemWriter(Path directory, Vocabulary words, PassDescription.Loader loader) {
    this.directory = directory;
    this.words = words;
    this.loader = loader;
  }

  /**
   * {@code texts} are the user's files to keep. {@code searchModel} steers the search of CTC
   * output.
   */
  void write(Outcome outcome, Map<SystemFile, String> texts, @Nullable Path searchModel) {
    Outcome.Chosen chosen = outcome.chosen();
    Map<SystemFile, Path> files = new EnumMap<>(SystemFile.class);
    if (!outcome.writing().isEmpty()) {
      store(SystemFile.WRITING, outcome.writing()::write, files);
    }
    outcome.speech().ifPresent(profile -> store(SystemFile.TRAINED_ON, profile::write, files));
    outcome.votes().ifPresent(votes -> store(SystemFile.VOTES, votes::write, files));
    if (chosen.names().isPresent()) {
      store(SystemFile.NAME_WEIGHTS, chosen.names().get()::write, files);
    }
    texts.forEach(
        (kind, text) -> {
          if (kind == SystemFile.TOKENS || chosen.names().isPresent()) {
            store(kind, output -> output.print(text), files);
          }
        });
    if (searchModel != null) {
      files.put(SystemFile.SEARCH_MODEL, store(new ModelArgument(searchModel, 1), null));
    }
    PassDescription weights =
        chosen
            .weights()
            .with(
                chosen.weights().models().stream()
                    .map(
                        model ->
                            new ModelArgument(
                                store(model, chosen.components().get(model.name())),
                                model.weight()))
                    .toList())
            .with(chosen.weights().additions().with(files));
    // A weights file needs a line, even for a system that changes nothing.
    String lines =
        WeightsFile.format(
            weights.with(weights.nbest().orElse(LoadedPass.DEFAULT_NBEST), weights.decision()),
            Optional.of(directory));
    OutputFile.write(
        directory.resolve(SystemFiles.WEIGHTS),
        output -> {
          output.println(SystemFiles.MARK);
          outcome.verdict().lines().forEach(line -> output.println("# " + line));
          output.print(lines);
        });

    if (words.hasSymbolTable()) {
      OutputFile.write(
          directory.resolve(SystemFiles.WORDS),
          output ->
              IntStream.range(0, words.size())
                  .filter(wordId -> words.labelOf(wordId) != Vocabulary.ABSENT)
                  .forEach(
                      wordId -> output.println(words.word(wordId) + " " + words.labelOf(wordId))));
    }
    Report report = new Report("Relattice: a learned system");
    report.setSummary(outcome.plan().replace('\n', ' '));
    report.setRateName(ErrorFacts.rateName(weights.normalization()));
    chosen
        .test()
        .ifPresent(
            test -> report.setSystems(test.comparison().first(), test.comparison().second()));
    chosen.weights().models().stream()
        .filter(model -> chosen.components().get(model.name()) == Component.REWRITES)
        .flatMap(
            model ->
                loader.load(model).model() instanceof CorrectionModel corrections
                    ? corrections.rewrites().stream()
                    : Stream.empty())
        .forEach(report::setStrongestRules);
    report.setNote(outcome.verdict().replace('\n', ' '));
    report.setResult(outcome.gains() + "\n" + lines);
    OutputFile.write(
        directory.resolve(SystemFiles.REPORT), output -> output.print(report.toHtml()));
  }

  private void store(SystemFile kind, Consumer<ByteOutput> content, Map<SystemFile, Path> files) {
    Path file = directory.resolve(kind.fileName());
    OutputFile.write(file, content);
    files.put(kind, file);
  }

  /** Copies a model in. One of the user's back-off models is compiled, so that it opens at once. */
  private Path store(ModelArgument model, @Nullable Component component) {
    return stored.computeIfAbsent(model.file(), unused -> copy(model, component));
  }

  private Path copy(ModelArgument model, @Nullable Component component) {
    Path file = model.file();
    String name = String.valueOf(file.getFileName());
    if (component == null && loader.load(model).model() instanceof BackoffModel ngrams) {
      Path compiled =
          freeName(name.replaceFirst("(\\.(arpa|fst|carpa|rlm))?(\\.gz)?$", "") + ".rlm");
      OutputFile.write(compiled, output -> ngrams.export(Exportable.BINARY, output));
      return compiled;
    }
    Path copy = freeName(component == null ? name : component.fileName());
    try {
      if (Files.isDirectory(file)) {
        FileUtils.copyDirectory(file.toFile(), copy.toFile());
      } else {
        Files.copy(file, copy);
      }
      return copy;
    } catch (IOException e) {
      throw Failures.writing(copy, e);
    }
  }

  private Path freeName(String name) {
    Path models = directory.resolve(SystemFiles.MODELS);
    Path free = models.resolve(name.strip());
    for (int number = 2; Files.exists(free); number++) {
      free = models.resolve(number + "-" + name.strip());
    }
    return free;
  }
}
