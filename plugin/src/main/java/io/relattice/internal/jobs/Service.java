package io.relattice.internal.jobs;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.ctc.CtcFormat;
import io.relattice.internal.ctc.Guide;
import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.ListLattices;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.names.NameModel;
import io.relattice.internal.options.CombinationOptions;
import io.relattice.internal.options.CtcOptions;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.NameOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.parallel.Interrupts;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.rescore.LatticeRun;
import io.relattice.internal.rescore.Rescored;
import io.relattice.internal.rescore.RunSummary;
import io.relattice.internal.rescore.SearchGuides;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.Wanted;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.rescore.WordOrderCheck;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.RunLog;
import io.relattice.internal.settings.Section;
import io.relattice.io.Input;
import io.relattice.io.Monitor;
import io.relattice.io.Options;
import io.relattice.io.Summary;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A second pass that stays loaded, and serves any number of calls at once. */
public final class Service implements AutoCloseable {
  private static final List<Section> SETTINGS =
      PassOptions.after(
          Section.of(
              "Output",
              PassOptions.END_LOOPS,
              PassOptions.MBR,
              PassOptions.POSTERIOR_SCALE,
              CtcOptions.FRAME_SHIFT),
          NameOptions.SECTION);
  private static final int CLOSED = Integer.MIN_VALUE;

  private final Run run;
  private final Monitor monitor;
  private final SecondPass pass;
  private final Function<Collection<String>, NameModel> nameModels;
  private final IdentityHashMap<SentenceModel, WordOrderCheck> orderChecks =
      new IdentityHashMap<>();
  // The calls that are running, and the sign bit once it is closed: unmapping under one would
  // crash.
  private final AtomicInteger calls = new AtomicInteger();
  // Lattices may bring a vocabulary of their own. Binding one is cheap, but its cache is worth
  // keeping.
  private volatile SecondPass lastForeignPass;

  /** Loads the models; {@code notices} gets the warnings beside the options' monitor. */
  public Service(Options options, Consumer<String> notices) {
    run = new Run(options, SETTINGS);
    monitor = alsoWarning(run.get(Run.MONITOR), notices);
    try {
      pass = Interrupts.during(() -> PassOptions.load(run));
      nameModels = NameOptions.forRequests(run, PassOptions.describe(run).additions());
    } catch (RuntimeException e) {
      run.close();
      throw e;
    } finally {
      run.log().warnings().forEach(notices);
    }
    lastForeignPass = pass;
    pass.settings()
        .models()
        .forEach(model -> orderChecks.put(model.model(), new WordOrderCheck(model.model())));
  }

  public SecondPass pass() {
    return pass;
  }

  /** A model of some names, for one call. */
  public WeightedModel names(Collection<String> names) {
    return new WeightedModel("names", nameModels.apply(names), 1);
  }

  /** The words that no transcript has, though a lattice may. */
  public Set<String> fillers() {
    return LatticeOptions.fillers(run);
  }

  /** NaN leaves it to the input. */
  public double frameSeconds() {
    return run.get(CtcOptions.FRAME_SHIFT);
  }

  /**
   * Serves one call.
   *
   * @param boosts models for this call alone
   * @param feed hands the call its input, once
   */
  public <R> Summary serve(
      List<WeightedModel> boosts,
      Wanted wanted,
      BiFunction<Recording, Rescored, R> work,
      Consumer<R> sink,
      Consumer<Call<R>> feed) {
    if (calls.getAndUpdate(count -> count < 0 ? count : count + 1) < 0) {
      Interrupts.check();
      throw new IllegalStateException("the rescorer is closed");
    }
    try {
      Call<R> call = new Call<>(boosts, wanted, work, sink);
      return Interrupts.during(
          () -> {
            feed.accept(call);
            return new Summary(call.line, "", Map.of(), call.log.warnings());
          });
    } finally {
      if (calls.decrementAndGet() == CLOSED) {
        release();
      }
    }
  }

  @Override
  public void close() {
    if (calls.getAndUpdate(count -> count | CLOSED) == 0) {
      release();
    }
  }

  private void release() {
    run.close();
    Parallel.releaseIdleThreads();
  }

  /** One call. The words that its input brings go into a vocabulary that ends with it. */
  public final class Call<R> {
    private final RunLog log = new RunLog(monitor);
    private final List<WeightedModel> boosts;
    private final Wanted wanted;
    private final BiFunction<Recording, Rescored, R> work;
    private final Consumer<R> sink;
    private String line = "";

    private Call(
        List<WeightedModel> boosts,
        Wanted wanted,
        BiFunction<Recording, Rescored, R> work,
        Consumer<R> sink) {
      this.boosts = boosts;
      this.wanted = wanted;
      this.work = work;
      this.sink = sink;
    }

    public void over(Lattice lattice) {
      Vocabulary words = lattice.vocabulary();
      SecondPass bound = words.equals(pass.words()) ? pass : lastForeignPass;
      if (!words.equals(bound.words())) {
        bound = pass.over(words);
        lastForeignPass = bound;
      }
      line =
          start(bound, 1)
              .rescore(Source.of(List.of(Recording.of("", lattice))), wanted, work, sink);
    }

    /** One utterance's alternatives, with a cost for each. */
    public void over(List<String> texts, double[] costs) {
      Vocabulary words = pass.words().scratch();
      ListLattices lists = new ListLattices(LatticeOptions.readOptions(run, words, false, log));
      List<Alternative> ranked =
          IntStream.range(0, costs.length)
              .mapToObj(i -> new Alternative(lists.split(texts.get(i)), costs[i]))
              .toList();
      line =
          start(pass.over(words), 1)
              .rescore(Source.of(List.of(lists.of("", ranked))), wanted, work, sink);
    }

    public void over(Input input) {
      over(input, run.threads());
    }

    public void over(Input input, int threads) {
      combining(List.of(input), threads);
    }

    /** Several recognizers' output for the same recordings. */
    public void combining(List<Input> inputs, int threads) {
      Vocabulary words = pass.words().scratch();
      ReadOptions options = LatticeOptions.readOptions(run, words, true, log);
      if (options.layout().matrices() instanceof CtcFormat shared) {
        CtcFormat.Settings own = shared.settings();
        Guide guide = SearchGuides.withNames(own.guide().get(), boosts);
        options =
            options.with(
                options
                    .layout()
                    .with(
                        new CtcFormat(
                            new CtcFormat.Settings(
                                own.tokens(),
                                () -> guide,
                                own.beam(),
                                own.frameSeconds(),
                                threads))));
      }
      try (RecordingInput lattices = LatticeOptions.open(inputs.subList(0, 1), options)) {
        CombinationOptions.combine(lattices, inputs, options);
        line =
            start(pass.over(words), threads)
                .reading("rescoring", lattices)
                .rescore(lattices, wanted, work, sink);
      }
    }

    private LatticeRun start(SecondPass bound, int threads) {
      // Boosts are meant to miss most lattices, so the summary does not check their words.
      RunSummary summary =
          new RunSummary(
              bound,
              run.get(LatticeOptions.STRICT),
              model -> requireNonNull(orderChecks.get(model)));
      SecondPass boosted = boosts.isEmpty() ? bound : bound.plus(boosts);
      return new LatticeRun(boosted, summary, threads, log);
    }
  }

  private static Monitor alsoWarning(Monitor monitor, Consumer<String> notices) {
    return new Monitor() {
      @Override
      public void warning(String message) {
        monitor.warning(message);
        notices.accept(message);
      }

      @Override
      public void note(String message) {
        monitor.note(message);
      }

      @Override
      public void progress(String stage, double share) {
        monitor.progress(stage, share);
      }

      @Override
      public boolean isCancelled() {
        return monitor.isCancelled();
      }
    };
  }
}
