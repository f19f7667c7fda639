package io.relattice.internal.ctc;

import static java.util.Objects.requireNonNull;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ArcWords;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.search.MapArcs;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads matrices in batches, searches those of a batch side by side, and hands them out in order.
 */
final class CtcReader implements RecordingReader {
  private static final int FRAMES_PER_THREAD = 20_000;
  private static final int FILES_PER_THREAD = 64;

  /** A recording on its way from a matrix, or from the file of one, to a lattice. */
  private static final class Job {
    @Nullable Path file;
    @Nullable Frames frames;
    @Nullable Lattice lattice;
    @Nullable RelatticeException failure;
    List<String> greedyWords = List.of();
    String id = "";
    String fileName = "";
    Frames.@Nullable Kind kind;
  }

  private final CtcFormat format;
  private final CtcFormat.Settings settings;
  private final List<Path> files;
  private final ReadOptions options;
  private final ArcWords words;
  private final Deque<Job> ready = new ArrayDeque<>();
  private final Set<Frames.Kind> kinds = EnumSet.noneOf(Frames.Kind.class);
  private @Nullable MatrixReader matrices;
  private @Nullable Alphabet alphabet;
  private String fileName = "";
  private int opened;

  /** Takes over the input, if there is one, and then reads the files. */
  CtcReader(CtcFormat format, @Nullable ByteInput input, List<Path> files, ReadOptions options) {
    this.format = format;
    this.files = files;
    this.options = options;
    settings = format.settings();
    words = new ArcWords(options);
    if (input != null) {
      open(input);
    }
  }

  @Override
  public @Nullable Recording next() {
    Guide guide = settings.guide().get();
    if (ready.isEmpty()) {
      List<Job> batch = nextBatch();
      Parallel.forEach(batch.size(), settings.threads(), index -> search(batch.get(index), guide));
      ready.addAll(batch);
    }
    Job job = ready.poll();
    if (job == null) {
      return null;
    } else if (job.failure != null) {
      throw job.failure;
    } else if (job.kind != null) {
      kinds.add(job.kind);
    }
    return Recording.spelled(
        job.id,
        inRunWords(requireNonNull(job.lattice)),
        guide.scales().acousticScale(),
        job.greedyWords.stream().mapToInt(options.words()::add).toArray());
  }

  @Override
  public double shareRead() {
    return files.size() <= 1
        ? Double.NaN
        : Math.max(0, (double) (opened - ready.size()) / files.size());
  }

  @Override
  public String description() {
    return alphabet == null
        ? ""
        : "CTC output as "
            + kinds.stream().map(Frames.Kind::toString).collect(Collectors.joining(" and "))
            + " in frames of "
            + Decimals.format((float) settings.frameSeconds())
            + " s, for "
            + alphabet.description();
  }

  @Override
  public void close() {
    if (matrices != null) {
      matrices.close();
      matrices = null;
    }
  }

  private void open(ByteInput input) {
    fileName = input.name();
    matrices = format.open(input);
  }

  /** Once the alphabet is known, a file of one matrix is left for its job to read. */
  private List<Job> nextBatch() {
    List<Job> batch = new ArrayList<>();
    long frames = 0;
    while ((matrices != null || opened < files.size())
        && frames < (long) FRAMES_PER_THREAD * settings.threads()
        && batch.size() < FILES_PER_THREAD * settings.threads()) {
      Job job = new Job();
      try {
        if (matrices == null
            && alphabet != null
            && FileNames.hasExtension(files.get(opened).toString(), ".npy")) {
          job.file = files.get(opened++);
          batch.add(job);
        } else if (matrices == null) {
          open(ByteInput.open(files.get(opened++)));
        } else if ((job.frames = matrices.next()) == null) {
          close();
        } else {
          alphabet = job.frames.count() == 0 ? alphabet : format.alphabetFor(job.frames, fileName);
          frames += job.frames.count();
          job.fileName = fileName;
          batch.add(job);
        }
      } catch (RelatticeException e) {
        // The recordings before the damage still get their results.
        job.failure = e;
        batch.add(job);
        break;
      }
    }
    return batch;
  }

  private void search(Job job, Guide guide) {
    try {
      if (job.file != null) {
        job.fileName = job.file.toString();
        try (MatrixReader own = format.open(ByteInput.open(job.file))) {
          job.frames = own.only();
        }
      }
      Frames frames = job.frames;
      if (job.failure == null && frames != null) {
        job.id = frames.id;
        job.lattice = new LatticeBuilder(new Vocabulary()).setFinal(0, 0, 0).build();
        if (frames.count() > 0) {
          Alphabet own = format.alphabetFor(frames, job.fileName);
          job.kind = frames.kind;
          job.greedyWords = own.greedyWords(frames);
          job.lattice =
              CtcSearch.run(
                  frames,
                  own,
                  guide,
                  settings.beam(),
                  settings.frameSeconds(),
                  options.alignments());
        }
      }
    } catch (RelatticeException e) {
      job.failure = e;
    }
    job.frames = null;
  }

  /** Words get their ids here, in input order, so that no id depends on the threads. */
  private Lattice inRunWords(Lattice lattice) {
    LatticeBuilder builder = new LatticeBuilder(options.words());
    for (int state = 0; state < lattice.stateCount(); state++) {
      builder.setTime(state, lattice.time(state));
    }
    WordMapping ids = new WordMapping(lattice.vocabulary(), words::ofWord);
    return MapArcs.into(
            builder,
            lattice,
            arc ->
                arc.wordId =
                    arc.wordId == Vocabulary.EPSILON ? arc.wordId : ids.applyAsInt(arc.wordId))
        .build();
  }
}
