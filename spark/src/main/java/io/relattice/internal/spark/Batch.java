package io.relattice.internal.spark;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recipe.LocalCorpus;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.references.Reference;
import io.relattice.internal.references.References;
import io.relattice.internal.rewrites.OriginalStore.Originals;
import io.relattice.internal.settings.Run;
import io.relattice.internal.training.TrainingReader;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.internal.trainingdata.LatticeBlock;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;

/**
 * Some consecutive lattice files, with what an executor needs to prepare them.
 *
 * @param lattices how many the files held when they were surveyed
 * @param heldOut the recordings among them that are held out
 */
record Batch(List<String> files, int lattices, Map<String, int[]> references, Set<String> heldOut)
    implements Serializable {
  /** What the driver needs to know of a prepared batch. */
  record Report(
      LocalCorpus.Findings findings, TrainingReader.FirstPass firstPass, List<String> warnings)
      implements Serializable {}

  /**
   * The plain blocks, and the originals if they are to be rewritten, which stay on the executor.
   */
  record Prepared(
      List<LatticeBlock> training,
      List<LatticeBlock> splitOff,
      List<Originals> originals,
      Report report)
      implements Serializable {
    Iterator<LatticeBlock> everything() {
      return Stream.concat(training.stream(), splitOff.stream()).iterator();
    }

    Iterator<Originals> toRewrite(boolean withSplitOff) {
      List<Originals> others = withSplitOff ? report.findings().originals().heldOut() : List.of();
      return Stream.concat(originals.stream(), others.stream()).iterator();
    }
  }

  /** Call it for each survey in input order. */
  static Batch of(Survey survey, References all, Predicate<String> holds) {
    Map<String, int[]> references = new HashMap<>();
    Set<String> heldOut = new HashSet<>();
    for (int index = 0; index < survey.names().size(); index++) {
      Recording.Name name = survey.names().get(index);
      Reference reference = all.claim(name);
      if (reference != null) {
        references.put(name.id(), reference.marked());
        if (!survey.empty().get(index) && holds.test(reference.group())) {
          heldOut.add(reference.group());
        }
      }
    }
    return new Batch(survey.files(), survey.names().size(), references, heldOut);
  }

  Prepared prepare(NumberedWorker numbered) {
    Worker worker = numbered.worker();
    Run run = worker.inputs().run();
    TrainingReader reader = worker.inputs().reader();
    References own = numbered.references(references);
    List<String> warnings = new CopyOnWriteArrayList<>();
    Log log = Log.warningsTo(warnings::add);

    // Spark decides what goes to disk.
    try (BlockCache heap = new BlockCache(Long.MAX_VALUE, Path.of(""), log);
        RecordingInput input = worker.open(files, run, run.words(), log)) {
      LocalCorpus corpus =
          reader.newCorpus(own.counter(), Optional.empty(), heldOut::contains, heap);
      TrainingReader.Reading reading =
          reader.readTraining(
              new TrainingReader.Segments(
                  own.segments(unchanged(input), reader.segmenter()),
                  own.counter(),
                  input::shareRead),
              corpus,
              TaskContext.get().cpus(),
              log);
      Report report =
          new Report(
              corpus.findings(),
              reading.firstPass(),
              warnings.stream().map(this::located).toList());
      return new Prepared(
          corpus.training().fetchAll(),
          corpus.splitOff().fetchAll(),
          corpus.originals().training().fetchAll(),
          report);
    }
  }

  /** A lost executor's files are read again, perhaps hours after the survey. */
  private Source<Recording> unchanged(Source<Recording> input) {
    int[] read = {0};
    return () -> {
      Recording next = input.next();
      if (next == null ? read[0] != lattices : ++read[0] > lattices) {
        throw new RelatticeException(located("the lattices have changed since the job started"));
      }
      return next;
    };
  }

  private String located(String message) {
    return files.stream().anyMatch(message::startsWith)
        ? message
        : files.get(0) + (files.size() > 1 ? " and after: " : ": ") + message;
  }
}
