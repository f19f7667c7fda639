package io.relattice.internal.models;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import io.relattice.spi.ModelProvider;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the optional jar for neural models when one is given, or says how to get it. */
public final class NeuralPlugin {
  private static final String JAR = "relattice-neural.jar";

  // Kept, as a process can load a native library only once.
  private static @Nullable ModelProvider provider;

  private NeuralPlugin() {}

  /** Whether it is an ONNX graph, or a directory that is meant as a neural model. */
  public static boolean isModel(Path path) {
    return Files.isDirectory(path)
        ? Files.exists(path.resolve("tokenizer.json")) || !graphsIn(path).isEmpty()
        : isGraph(path);
  }

  /** Published models keep their graphs in a directory {@code onnx}. */
  public static List<Path> graphsIn(Path directory) {
    List<Path> graphs = new ArrayList<>();
    for (Path place : List.of(directory, directory.resolve("onnx"))) {
      try (Stream<Path> files = Files.isDirectory(place) ? Files.list(place) : Stream.empty()) {
        files.filter(NeuralPlugin::isGraph).sorted().forEach(graphs::add);
      } catch (IOException e) {
        throw Failures.reading(place, e);
      }
    }
    return graphs;
  }

  /** The provider of the jar beside ours, or of the one that {@code bin/relattice} built. */
  static synchronized ModelProvider provider(String modelName) throws IOException {
    if (provider == null) {
      Path jar =
          Optional.ofNullable(System.getProperty("relattice.neural"))
              .map(Path::of)
              .or(NeuralPlugin::besideOurJar)
              .filter(Files::isRegularFile)
              .orElseThrow(() -> missing(modelName));
      ClassLoader classes =
          new URLClassLoader(new URL[] {jar.toUri().toURL()}, NeuralPlugin.class.getClassLoader());
      provider =
          ServiceLoader.load(ModelProvider.class, classes).stream()
              .filter(found -> classes.equals(found.type().getClassLoader()))
              .findFirst()
              .orElseThrow(() -> new RelatticeException(jar + ": is damaged; install it again"))
              .get();
    }
    return provider;
  }

  private static Optional<Path> besideOurJar() {
    CodeSource source = NeuralPlugin.class.getProtectionDomain().getCodeSource();
    try {
      return source == null || !source.getLocation().getProtocol().equals("file")
          ? Optional.empty()
          : Optional.of(Path.of(source.getLocation().toURI()).resolveSibling(JAR));
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  private static RelatticeException missing(String modelName) {
    return new RelatticeException(
        modelName
            + ": is a neural model, and the neural plugin is not installed\n"
            + "Unpack relattice-neural-VERSION.tar.gz where you unpacked Relattice. In a checkout,"
            + " run mvn -DskipTests package; in a Java project, depend on"
            + " io.relattice:relattice-neural");
  }

  private static boolean isGraph(Path file) {
    return file.toString().endsWith(".onnx");
  }
}
