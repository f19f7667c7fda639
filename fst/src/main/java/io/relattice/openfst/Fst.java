package io.relattice.openfst;

import io.relattice.error.RelatticeException;
import io.relattice.internal.binding.Binding;
import io.relattice.internal.binding.Budget;
import io.relattice.internal.binding.ForeignReader;
import io.relattice.internal.binding.ForeignWriter;
import io.relattice.internal.binding.NativeFst;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.format.ArcWords;
import io.relattice.internal.format.OutputLabels;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.openfst.FlatFst;
import io.relattice.internal.openfst.FstHeader;
import io.relattice.internal.openfst.FstLattices;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * An immutable weighted transducer in OpenFst's memory. Each operation gives a new one, and each
 * should be closed. Thread-safe.
 *
 * <pre>{@code
 * try (Fst grammar = Fst.read(Path.of("grammar.fst"));
 *     Fst direct = grammar.removeEpsilons();
 *     Fst deterministic = direct.determinize()) {
 *   deterministic.write(Path.of("small.fst"), "compact_acceptor");
 * }
 * }</pre>
 *
 * A corrupt file, an operation that fails or outgrows its limits, and a missing native library all
 * give a {@link RelatticeException}. A closed machine gives an {@link IllegalStateException}.
 */
public final class Fst implements AutoCloseable {
  private final NativeFst machine;
  private final Budget budget;

  private Fst(NativeFst machine, Budget budget) {
    this.machine = machine;
    this.budget = budget;
  }

  private Fst(FlatFst fst) {
    this(NativeFst.of(fst), Budget.DEFAULT);
  }

  /** Whether the native library was built and loads. */
  public static boolean isAvailable() {
    return Binding.isAvailable();
  }

  /** Reads AT&amp;T text, or a binary FST of any type that OpenFst knows. It may be gzipped. */
  public static Fst read(Path file) {
    try (ByteInput input = ByteInput.open(file)) {
      return new Fst(ForeignReader.readOnly(input));
    }
  }

  /**
   * Hands each key and machine of a FAR archive to {@code action}, which must close the machine.
   */
  public static void readArchive(Path file, BiConsumer<String, Fst> action) {
    try (ByteInput input = ByteInput.open(file);
        ForeignReader reader = new ForeignReader(input)) {
      for (ForeignReader.Entry entry = reader.next(); entry != null; entry = reader.next()) {
        action.accept(entry.key(), new Fst(entry.fst()));
      }
    }
  }

  /** Writes a FAR archive of vector FSTs. */
  public static void writeArchive(Path file, Map<String, Fst> machines) {
    try (ForeignWriter writer = new ForeignWriter(FstHeader.VECTOR)) {
      machines.forEach((key, fst) -> writer.add(key, fst.machine.toBytes()));
      OutputFile.write(file, writer::finish);
    }
  }

  /** An acceptor whose weights are graph cost plus {@code acousticScale} times acoustic cost. */
  public static Fst of(Lattice lattice, double acousticScale) {
    return new Fst(
        FstLattices.toFst(lattice, acousticScale, new OutputLabels(lattice.vocabulary())));
  }

  /** The output side, with weights as graph costs. It must have no cycle. */
  public Lattice toLattice(Vocabulary words) {
    return FstLattices.toLattice(machine.toFlat(), new ArcWords(ReadOptions.of(words)));
  }

  /**
   * A copy whose operations, and those of its results, fail past these limits. They start as 2,048
   * MB and 300 s of processor time.
   */
  public Fst withLimits(int megabytes, int seconds) {
    Budget limits = new Budget(megabytes, seconds);
    return new Fst(NativeFst.of(machine.toFlat()), limits);
  }

  /**
   * This machine followed by the other. If both have symbol tables, words are matched, not labels.
   */
  public Fst compose(Fst right) {
    return new Fst(machine.compose(right.machine, budget), budget);
  }

  /** An equivalent machine without arcs that are epsilon on both sides. */
  public Fst removeEpsilons() {
    return apply(NativeFst.Operation.REMOVE_EPSILONS);
  }

  /**
   * An equivalent deterministic machine. Epsilon counts as a label; a transducer must be
   * functional.
   */
  public Fst determinize() {
    return apply(NativeFst.Operation.DETERMINIZE);
  }

  /** The smallest equivalent of a deterministic machine. */
  public Fst minimize() {
    return apply(NativeFst.Operation.MINIMIZE);
  }

  /**
   * Writes a binary FST of a type such as {@code vector}, {@code const} or {@code
   * compact_acceptor}.
   */
  public void write(Path file, String type) {
    OutputFile.write(
        file, output -> output.writeBytes(ForeignWriter.convert(machine.toBytes(), type)));
  }

  /** Frees the machine. Closing it again does nothing. */
  @Override
  public void close() {
    machine.close();
  }

  private Fst apply(NativeFst.Operation operation) {
    return new Fst(machine.apply(operation, budget), budget);
  }
}
