package io.relattice.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** A {@code FILE[:WEIGHT]} argument. */
record ModelArgument(Path file, OptionalDouble weight) {
  /** The same weight for the file where {@code locate} finds it. */
  ModelArgument at(UnaryOperator<Path> locate) {
    return new ModelArgument(locate.apply(file), weight);
  }

  /** A colon is part of the name if such a file exists, or if no number follows it. */
  static ModelArgument parse(String text) {
    int colon = text.lastIndexOf(':');
    if (colon <= 0 || Files.exists(Path.of(text))) {
      return new ModelArgument(Path.of(text), OptionalDouble.empty());
    }
    Path file = Path.of(text.substring(0, colon));
    try {
      return new ModelArgument(file, OptionalDouble.of(Numbers.finite(text.substring(colon + 1))));
    } catch (TypeConversionException e) {
      if (Files.exists(file)) {
        throw e;
      }
      return new ModelArgument(Path.of(text), OptionalDouble.empty());
    }
  }

  static final class Converter implements ITypeConverter<ModelArgument> {
    @Override
    public ModelArgument convert(String text) {
      return parse(text);
    }
  }
}
