package io.relattice.internal.ctc;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.Directories;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The output of a CTC model, which is read as the word lattices that a search finds in it.
 * Thread-safe.
 */
public final class CtcFormat implements FileFormat {
  public static final double DEFAULT_BEAM = 10;
  public static final double DEFAULT_FRAME_SECONDS = 0.02;

  /**
   * How to search.
   *
   * @param guide asked for when reading starts; it must always give the same
   * @param beam in nats of the acoustic model
   */
  public record Settings(
      TokenList tokens, Supplier<Guide> guide, double beam, double frameSeconds, int threads) {}

  private final Settings settings;
  private @Nullable Alphabet alphabet;

  public CtcFormat(Settings settings) {
    this.settings = settings;
  }

  public Settings settings() {
    return settings;
  }

  @Override
  public String name() {
    return "ctc";
  }

  @Override
  public Match recognize(ByteInput input) {
    return MatrixReader.matches(input) ? Match.LATTICES : Match.NONE;
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new CtcReader(this, input, List.of(), options);
  }

  /** All NumPy files of a folder are one job, so that they are searched side by side. */
  @Override
  public Map<String, Supplier<RecordingReader>> jobsAt(Path path, ReadOptions options) {
    List<String> names = Files.isDirectory(path) ? Directories.names(path) : List.of();
    List<Path> files = filesOf(path, names, ".npy", ".npz");
    List<Path> chosen = files.isEmpty() ? filesOf(path, names, ".pt", ".pth", ".pkl") : files;
    return chosen.isEmpty()
        ? Map.of()
        : Map.of(path.toString(), () -> new CtcReader(this, null, chosen, options));
  }

  /** Takes over the input. */
  MatrixReader open(ByteInput input) {
    if (!MatrixReader.matches(input)) {
      input.close();
      throw new RelatticeException(
          input.name()
              + ": is damaged, or no file of NumPy; expected a matrix as numpy.save writes it");
    }
    return new MatrixReader(
        input, settings.tokens, settings.guide.get().tokenShare() * settings.beam);
  }

  private static List<Path> filesOf(Path folder, List<String> names, String... extensions) {
    return names.stream()
        .filter(name -> !name.startsWith(".") && FileNames.hasExtension(name, extensions))
        .map(folder::resolve)
        .toList();
  }

  /** The first matrix with frames decides, and all must be as wide. */
  synchronized Alphabet alphabetFor(Frames frames, String file) {
    alphabet = alphabet != null ? alphabet : new Alphabet(settings.tokens, frames);
    if (alphabet.texts.length != frames.width()) {
      throw new RelatticeException(
          file
              + ", utterance "
              + frames.id
              + ": the matrix has "
              + frames.width()
              + " columns, and those before it "
              + alphabet.texts.length);
    }
    return alphabet;
  }
}
