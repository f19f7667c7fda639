package io.relattice.rescore;

import io.relattice.error.RelatticeException;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.jobs.Service;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.rescore.Rescored;
import io.relattice.internal.rescore.Wanted;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.settings.Run;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Summary;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel;
import io.relattice.model.SentenceModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Applies weighted models to lattices and n-best lists. It is thread-safe, so one instance serves a
 * whole process. It never prints or exits; bad input is a {@link RelatticeException}, and warnings
 * are in each result.
 *
 * <pre>{@code
 * try (Rescorer rescorer = Rescorer.builder().words(words).oldLm(oldLm).model(newLm).build()) {
 *   Request request = Request.best().withTimes().boost("saint petersburg");
 *   rescorer.rescore(Input.of(lattices), request, result -> ...);
 * }
 * }</pre>
 */
public final class Rescorer implements AutoCloseable {
  private final Service service;

  private Rescorer(Service service) {
    this.service = service;
  }

  public static Builder builder() {
    return new Builder();
  }

  /**
   * The symbol table. Requests add no words to it; its {@link Vocabulary#scratch} is good for
   * building a lattice.
   */
  public Vocabulary words() {
    return service.pass().words();
  }

  /** The models' names, in the order in which they were added. */
  public List<String> modelNames() {
    return service.pass().settings().models().stream().map(WeightedModel::name).toList();
  }

  /** The {@code count} best hypotheses of a lattice, which may have any vocabulary. */
  public Result rescore(Lattice lattice, int count) {
    return rescore(lattice, Request.best(count));
  }

  /** What the request asks of a lattice, which may have any vocabulary. */
  public Result rescore(Lattice lattice, Request request) {
    // The caller chose every word of it, so none is a filler.
    return collect(request, Set.of(), call -> call.over(lattice)).get(0);
  }

  /** What the request asks of a recognizer's alternatives, given in its order of preference. */
  public Result rescore(List<ScoredText> alternatives, Request request) {
    return collect(
            request,
            service.fillers(),
            call ->
                call.over(
                    alternatives.stream().map(ScoredText::text).toList(),
                    alternatives.stream().mapToDouble(ScoredText::cost).toArray()))
        .get(0);
  }

  /**
   * The {@code count} best hypotheses of each lattice in a file's bytes, in order.
   *
   * @param lattices a Kaldi archive, binary or text, or any other lattice format; gzip or not
   */
  public List<Result> rescore(byte[] lattices, int count) {
    return rescore(Input.of("lattices", lattices), Request.best(count));
  }

  /**
   * What the request asks of each utterance of an input, in order. The work is done on the calling
   * thread.
   */
  public List<Result> rescore(Input input, Request request) {
    return collect(request, service.fillers(), call -> call.over(input, 1));
  }

  /**
   * What the request asks of each recording that several recognizers heard, after their votes. The
   * work is done on the calling thread.
   *
   * @param recognizers their output, which pairs up by id; the first gives the order, the
   *     punctuation and the capitals
   */
  public List<Result> combine(List<Input> recognizers, Request request) {
    positive(recognizers.size(), "the number of recognizers");
    return collect(request, service.fillers(), call -> call.combining(recognizers, 1));
  }

  /**
   * Streams an input of any size through all threads.
   *
   * @param receiver gets the results in input order, from one thread at a time
   * @return the warnings, which are known only at the end and so are not in the results
   */
  public Summary rescore(Input input, Request request, Consumer<Result> receiver) {
    return service.serve(
        modelsOf(request),
        wanted(request),
        resultOf(request, service.fillers()),
        receiver,
        call -> call.over(input));
  }

  /**
   * Releases the models' mapped files and idle threads, as soon as no call is running. Later calls
   * fail.
   */
  @Override
  public void close() {
    service.close();
  }

  private List<Result> collect(
      Request request, Set<String> fillers, Consumer<Service.Call<Result>> feed) {
    List<Result> results = new ArrayList<>();
    Summary summary =
        service.serve(
            modelsOf(request), wanted(request), resultOf(request, fillers), results::add, feed);
    return results.stream().map(result -> result.withWarnings(summary.warnings())).toList();
  }

  private List<WeightedModel> modelsOf(Request request) {
    List<WeightedModel> models = new ArrayList<>();
    request.boosts().ifPresent(model -> models.add(new WeightedModel("boosts", model, 1)));
    request.nameModel(service, service::names).ifPresent(models::add);
    return models;
  }

  private Wanted wanted(Request request) {
    boolean minimumRisk = isMinimumRisk(request);
    return new Wanted(
        false,
        request.wantsTimes() || minimumRisk ? 1 : 0,
        minimumRisk,
        service.frameSeconds(),
        request.count(),
        request.wantsLattice()
            ? OptionalDouble.of(Double.POSITIVE_INFINITY)
            : OptionalDouble.empty());
  }

  private BiFunction<Recording, Rescored, Result> resultOf(Request request, Set<String> fillers) {
    int models = service.pass().settings().models().size();
    return (recording, rescored) ->
        Result.of(recording, rescored, isMinimumRisk(request), models, fillers);
  }

  private boolean isMinimumRisk(Request request) {
    return request.wantsMinimumRisk() || service.pass().settings().decision().isMinimumRisk();
  }

  static int positive(int value, String name) {
    if (value < 1) {
      throw new IllegalArgumentException(name + " must be at least 1, not " + value);
    }
    return value;
  }

  static double finite(double value, String name) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(name + " must be a finite number, not " + value);
    }
    return value;
  }

  /** Collects settings, each like the command-line option of its name. Not thread-safe. */
  public static final class Builder {
    private Options options = Options.none();
    private Options words = Options.none();
    private List<String> transparent = List.of();
    private Consumer<String> notices = notice -> {};

    private Builder() {}

    /** The symbol table of lattices that are given as bytes, and of models that hold only ids. */
    public Builder words(Path wordsFile) {
      words = Options.none().words(wordsFile);
      return this;
    }

    /** Like {@link #words(Path)}, for a table in memory. */
    public Builder words(Vocabulary vocabulary) {
      words = Options.none().with(Run.SYMBOL_TABLE.name(), vocabulary);
      return this;
    }

    /** Adds a model file of any kind, with weight 1 or the one that {@link #weights} gives it. */
    public Builder model(Path file) {
      return options(Options.none().model(file));
    }

    /** Adds a model file of any kind. The weight may be negative. */
    public Builder model(Path file, double weight) {
      return options(Options.none().model(file, finite(weight, "weight")));
    }

    /** Adds a model of your own. An {@link IncrementalModel} is applied to whole lattices. */
    public Builder model(String name, SentenceModel model, double weight) {
      return set(
          "model", new ModelArgument(name, OptionalDouble.of(finite(weight, "weight")), model));
    }

    /**
     * Loads what tuning or learning wrote. Its models come first; other settings override it, and a
     * model that both name counts once.
     */
    public Builder weights(Path file) {
      return options(Options.none().weights(file));
    }

    /** Takes the first-pass model out of the graph costs: a model with weight -1. */
    public Builder oldLm(Path file) {
      return model(file, -1);
    }

    /**
     * By default what a model was trained with, else what the lattice's header implies, else 0.1.
     */
    public Builder acousticScale(double scale) {
      return options(Options.none().acousticScale(finite(scale, "the acoustic scale")));
    }

    /** The cost that is added for each word; by default 0. */
    public Builder wordPenalty(double penalty) {
      return set("word-penalty", finite(penalty, "the word penalty"));
    }

    /** How many paths are drawn for models that are not incremental; by default 100. */
    public Builder nbest(int count) {
      return set("nbest", positive(count, "nbest"));
    }

    /**
     * A lattice that would expand past this many arcs is pruned to fit; by default five million.
     */
    public Builder maxArcs(int count) {
      return set("max-arcs", positive(count, "maxArcs"));
    }

    /** Silence and noise words, which stay in hypotheses but which the models do not see. */
    public Builder transparent(Collection<String> silentWords) {
      transparent = List.copyOf(silentWords);
      return this;
    }

    /** A file of names to find by their sound in every request, as {@code --names} takes it. */
    public Builder names(Path file) {
      return set("names", Input.of(file));
    }

    /** How many times likelier than not a name must be to be written; by default 1.5. */
    public Builder caution(double odds) {
      return set("caution", finite(odds, "the caution"));
    }

    /** Adds a directory of jars with model providers. Those on the class path are always found. */
    public Builder plugins(Path directory) {
      return set("plugins", directory);
    }

    /** An option for model files: {@code backoff}, {@code unknown-cost}, or one of a plugin's. */
    public Builder modelOption(String name, String value) {
      return set("model-option", name + "=" + value);
    }

    /** Adds any options that {@code decode} has for reading lattices and applying models. */
    public Builder options(Options more) {
      options = options.with(more);
      return this;
    }

    /**
     * Receives every warning: of the models while they load, and of each request, on its thread.
     */
    public Builder notices(Consumer<String> receiver) {
      notices = receiver;
      return this;
    }

    /**
     * Loads the files.
     *
     * @throws RelatticeException if one cannot be read, or is damaged
     */
    public Rescorer build() {
      return new Rescorer(
          new Service(options.with(words).with("transparent", transparent), notices));
    }

    private Builder set(String name, Object value) {
      return options(Options.none().with(name, value));
    }
  }
}
