package io.relattice.internal.settings;

import io.relattice.internal.archive.Specifier;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.io.Input;
import io.relattice.io.Output;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;

/** Where a run finds its files. The defaults are this machine's. */
public interface Storage {
  Storage LOCAL = new Storage() {};

  /** The input as a path, {@code -} or a Kaldi specifier. */
  static Specifier specifier(Input input) {
    return input.isArgument()
        ? Specifier.parse(input.name())
        : input.file().map(Storage::literal).orElse(Specifier.parse("-"));
  }

  static Specifier specifier(Output output) {
    return output.file().map(Storage::literal).orElseGet(() -> Specifier.parse(output.name()));
  }

  /** Whether a name is that of a file without a local path. */
  default boolean isRemote(String name) {
    return false;
  }

  default ByteInput open(Input input, Charset encoding) {
    InputStream stream = input.stream().orElse(InputStream.nullInputStream());
    return input.isArgument() || input.file().isPresent()
        ? specifier(input).open(stream, encoding)
        : ByteInput.of(input.name(), stream, encoding);
  }

  default OutputFile create(Output output, int threads) {
    return specifier(output)
        .create(output.stream().orElse(OutputStream.nullOutputStream()), threads);
  }

  /** A path stays one even if it is spelled like a specifier. */
  private static Specifier literal(Path file) {
    Specifier parsed = Specifier.parse(file.toString());
    return parsed.isKaldi() || parsed.isStandardStream() ? Specifier.parse("./" + file) : parsed;
  }
}
