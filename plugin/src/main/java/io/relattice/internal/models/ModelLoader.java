package io.relattice.internal.models;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.model.SentenceModel;
import io.relattice.spi.ModelProvider;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Loads a model file with the first provider that recognizes its content. */
public final class ModelLoader implements AutoCloseable {
  /** A model and the kind that its provider calls it. */
  public record Loaded(String kind, SentenceModel model) {}

  private final ClassLoader classes;
  private final Deque<AutoCloseable> open = new ConcurrentLinkedDeque<>();
  // Found on first use, so that a run without models starts sooner.
  private final List<ModelProvider> providers = new ArrayList<>();

  /** Uses the providers on the class path and in the jars of the given directories. */
  public ModelLoader(List<Path> pluginDirectories) {
    ClassLoader parent =
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), ModelLoader.class.getClassLoader());
    URL[] jars =
        pluginDirectories.stream()
            .flatMap(directory -> jarsIn(directory).stream())
            .toArray(URL[]::new);

    classes = jars.length == 0 ? parent : new URLClassLoader(jars, parent);
    if (jars.length > 0) {
      open.push((URLClassLoader) classes);
    }
  }

  /**
   * Releases what the models hold: mapped files, native memory, plugins' jars. No model may be used
   * after it.
   */
  @Override
  public void close() {
    for (AutoCloseable resource; (resource = open.poll()) != null; ) {
      try {
        resource.close();
      } catch (Exception e) {
        throw new RelatticeException("a model could not be closed: " + e.getMessage(), e);
      }
    }
  }

  public Loaded load(Path file, LoadOptions options) {
    try (OpenModelFile source = new OpenModelFile(file, options, false, open::push)) {
      return loadIfKnown(source).orElseThrow(() -> unknownKind(source));
    }
  }

  /** Empty if no provider recognizes the file. */
  public Optional<Loaded> loadIfKnown(Path file, LoadOptions options) {
    try (OpenModelFile source = new OpenModelFile(file, options, true, open::push)) {
      return ModelFile.matches(source.headBytes())
          ? Optional.of(load(file, options))
          : loadIfKnown(source);
    }
  }

  private Optional<Loaded> loadIfKnown(OpenModelFile source) {
    try {
      for (ModelProvider provider : providers()) {
        if (provider.recognizes(source)) {
          return Optional.of(load(provider, source));
        }
      }
      return NeuralPlugin.isModel(source.path())
          ? Optional.of(load(NeuralPlugin.provider(source.name()), source))
          : Optional.empty();
    } catch (IOException e) {
      throw Failures.reading(source.name(), e);
    }
  }

  private Loaded load(ModelProvider provider, OpenModelFile source) throws IOException {
    SentenceModel model = provider.load(source);
    if (model instanceof AutoCloseable resource) {
      open.push(resource);
    }
    return new Loaded(provider.kind(), model);
  }

  private RelatticeException unknownKind(OpenModelFile source) {
    if (ModelFile.matches(source.headBytes())) {
      return new RelatticeException(
          source.name()
              + ": is a Relattice file of kind "
              + Failures.quote(source.map().kind())
              + ", which is no model that this version can apply");
    }
    String kinds =
        providers().stream().map(ModelProvider::kind).distinct().collect(Collectors.joining(", "));
    return new RelatticeException(
        source.name()
            + (Files.isDirectory(source.path())
                ? ": is a directory, and no model of a known kind"
                : source.headBytes().length == 0 ? ": is empty" : ": is no model of a known kind")
            + "; expected one of: "
            + kinds
            + ". Other kinds need --plugins DIR");
  }

  private synchronized List<ModelProvider> providers() {
    if (providers.isEmpty()) {
      try {
        ServiceLoader.load(ModelProvider.class, classes).forEach(providers::add);
      } catch (ServiceConfigurationError | LinkageError e) {
        throw new RelatticeException("a plugin cannot be loaded: " + e.getMessage(), e);
      }
      providers.addAll(ModelKinds.ALL);
    }
    return providers;
  }

  private static List<URL> jarsIn(Path directory) {
    try (Stream<Path> files =
        Files.isRegularFile(directory) ? Stream.of(directory) : Files.list(directory)) {
      List<URL> jars = new ArrayList<>();
      for (Path file : files.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
        jars.add(file.toUri().toURL());
      }
      if (jars.isEmpty()) {
        throw new RelatticeException(directory + ": has no plugins; expected files named *.jar");
      }
      return jars;
    } catch (IOException e) {
      throw Failures.reading(directory, e);
    }
  }
}
