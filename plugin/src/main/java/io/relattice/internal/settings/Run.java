package io.relattice.internal.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.UsageException;
import io.relattice.internal.description.SystemFiles;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.SymbolTables;
import io.relattice.internal.log.Failures;
import io.relattice.internal.models.ModelLoader;
import io.relattice.io.Input;
import io.relattice.io.Monitor;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import io.relattice.lattice.Vocabulary;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One call of the library: its options, checked against the job's table, and the way to its files.
 */
public final class Run implements AutoCloseable {
  /** A value of a setting. */
  public record Given<T>(Setting<T> setting, T value) {
    private Optional<String> warning() {
      return setting.warning(value);
    }
  }

  public static final Setting<Integer> THREADS =
      Setting.count("threads", "N", "Threads to use (default: all cores).").inShortHelp();
  public static final Setting<Long> SEED =
      Setting.of("seed", "N", "Seed of all random choices (default: 1).", Values::anyWhole)
          .orElse(1L);
  public static final Setting<Charset> ENCODING =
      Setting.of(
              "encoding",
              "NAME",
              "Encoding of text that is not Unicode, such as windows-1252.",
              Values::charset)
          .orElse(UTF_8);
  public static final Setting<Monitor> MONITOR =
      Setting.object("monitor", Monitor.class).orElse(new Monitor() {});
  public static final Setting<Storage> STORAGE =
      Setting.object("storage", Storage.class).orElse(Storage.LOCAL);

  /** A symbol table in memory, in place of {@link #WORDS}. */
  public static final Setting<Vocabulary> SYMBOL_TABLE =
      Setting.object("symbol-table", Vocabulary.class);

  /** What every job takes. */
  public static final Section GENERAL =
      Section.of("General", THREADS, SEED, ENCODING, MONITOR, STORAGE, SYMBOL_TABLE);

  public static final Setting<Input> WORDS =
      Setting.input("words", "FILE", "The symbol table (words.txt). Without it, ids stay ids.")
          .holding("words")
          .inShortHelp();

  public static final Setting<Path> WEIGHTS =
      Setting.path("weights", "DIR|FILE", "What learn or tune wrote. Other options override these.")
          .inShortHelp()
          .holding(Setting.WEIGHTS);
  public static final Setting<Path> PLUGINS =
      Setting.path("plugins", "DIR", "A directory of jars that add model kinds.");

  private final List<Given<?>> given = new ArrayList<>();
  private final Set<Setting<?>> named = new HashSet<>();
  private boolean writesLattices;
  private final RunLog log;
  private final OverwriteGuard guard = new OverwriteGuard();
  private final Map<Class<?>, Object> made = new HashMap<>();
  private @Nullable Vocabulary words;
  private @Nullable ModelLoader loader;

  /**
   * Checks the options.
   *
   * @throws UsageException if one is unknown, missing or bad, or an output would replace an input
   */
  public Run(Options options, List<Section> table) {
    // One set of options with a symbol table may serve calls that have no use for it.
    Map<String, Setting<?>> byName = new LinkedHashMap<>(Map.of(WORDS.name(), WORDS));
    for (Section section : table) {
      for (Setting<?> setting : section.settings()) {
        byName.put(setting.name(), setting);
        writesLattices |=
            setting.type() == Setting.Type.OUTPUT
                && setting.isRequired()
                && setting.content().equals(Setting.LATTICES);
      }
    }
    for (Setting<?> setting : GENERAL.settings()) {
      byName.put(setting.name(), setting);
    }
    for (Map.Entry<String, Object> option : options.entries()) {
      Setting<?> setting = byName.get(option.getKey());
      if (setting == null) {
        throw new UsageException(
            "this call has no option "
                + Failures.quote(option.getKey())
                + "; it has "
                + String.join(", ", byName.keySet()));
      }
      add(setting, option.getValue());
    }
    for (Setting<?> setting : byName.values()) {
      if (setting.isRequired() && all(setting).isEmpty()) {
        throw new UsageException("Missing required option: '" + setting.flag() + "'");
      }
    }
    log = new RunLog(get(MONITOR));
    boolean isOfCtc = named.stream().anyMatch(setting -> setting.name().equals("tokens"));
    for (Given<?> each : given) {
      // Advice on scales is for Kaldi's lattices, and CTC output has others.
      each.warning()
          .filter(unused -> !(each.setting.name().equals("acoustic-scale") && isOfCtc))
          .ifPresent(log::warn);
    }
    guard.check(given);
    if (has(WEIGHTS)) {
      for (String name : List.of(SystemFiles.WEIGHTS, SystemFiles.WORDS)) {
        guard.protect(
            get(WEIGHTS).resolve(name),
            WEIGHTS.flag(),
            name.equals(SystemFiles.WEIGHTS) ? Setting.WEIGHTS : "");
      }
    }
  }

  private <T> void add(Setting<T> setting, Object value) {
    named.add(setting);
    for (T parsed : setting.parse(value)) {
      given.add(new Given<>(setting, parsed));
    }
  }

  /** Whether the caller gave the setting, be it with an empty list. */
  public boolean has(Setting<?> setting) {
    return named.contains(setting);
  }

  /** The last value that the caller gave. */
  public <T> Optional<T> find(Setting<T> setting) {
    List<T> values = all(setting);
    return values.isEmpty() ? Optional.empty() : Optional.of(values.get(values.size() - 1));
  }

  /** The last value, else the default. There must be one of them. */
  public <T> T get(Setting<T> setting) {
    Optional<T> found = find(setting);
    return (found.isPresent() ? found : setting.defaultValue()).orElseThrow();
  }

  public OptionalDouble findDouble(Setting<Double> setting) {
    return has(setting) ? OptionalDouble.of(get(setting)) : OptionalDouble.empty();
  }

  public OptionalInt findInt(Setting<Integer> setting) {
    return has(setting) ? OptionalInt.of(get(setting)) : OptionalInt.empty();
  }

  /** Every value of a setting that repeats. */
  @SuppressWarnings("unchecked") // A value is stored only with its own setting.
  public <T> List<T> all(Setting<T> setting) {
    List<T> values = new ArrayList<>();
    for (Given<?> each : given) {
      if (each.setting == setting) {
        values.add((T) each.value);
      }
    }
    return values;
  }

  /** All values, in the caller's order. */
  public List<Given<?>> given() {
    return Collections.unmodifiableList(given);
  }

  /** Whether the job's result is lattices, which a later run may take a model out of. */
  public boolean writesLattices() {
    return writesLattices;
  }

  public int threads() {
    int cores = Runtime.getRuntime().availableProcessors();
    // More threads than this only cost memory.
    return Math.min(find(THREADS).orElse(cores), 16 * cores);
  }

  public long seed() {
    return get(SEED);
  }

  public Charset encoding() {
    return get(ENCODING);
  }

  public RunLog log() {
    return log;
  }

  /** For inputs that only another file, or a directory, names. */
  public OverwriteGuard guard() {
    return guard;
  }

  /** The run's vocabulary: the symbol table, which is read once, and the words met since. */
  public synchronized Vocabulary words() {
    if (words == null) {
      words = has(SYMBOL_TABLE) ? get(SYMBOL_TABLE) : freshWords();
    }
    return words;
  }

  /** Another vocabulary, with only the words of the symbol table's file. */
  public Vocabulary freshWords() {
    return symbolTable()
        .map(file -> Vocabulary.of(read(file, SymbolTables::read)))
        .orElseGet(Vocabulary::new);
  }

  /** The user's, else the one that a learned system brings along. */
  private Optional<Input> symbolTable() {
    return has(WORDS) || !has(WEIGHTS)
        ? find(WORDS)
        : Optional.of(get(WEIGHTS).resolve(SystemFiles.WORDS))
            .filter(Files::isRegularFile)
            .map(Input::of);
  }

  /** The run's one value of a type, which is made on first use: its file may be a pipe. */
  public synchronized <T> T once(Class<T> type, Supplier<T> maker) {
    if (!made.containsKey(type)) {
      made.put(type, maker.get());
    }
    return type.cast(made.get(type));
  }

  /** The one loader of the run's models, which stay open until {@link #close}. */
  public synchronized ModelLoader loader() {
    if (loader == null) {
      loader = new ModelLoader(all(PLUGINS));
    }
    return loader;
  }

  @Override
  public synchronized void close() {
    if (loader != null) {
      loader.close();
    }
  }

  public ByteInput open(Input input) {
    return get(STORAGE).open(input, encoding());
  }

  /** Opens, reads and closes an input. */
  public <T> T read(Input input, Function<ByteInput, T> reader) {
    try (ByteInput bytes = open(input)) {
      return reader.apply(bytes);
    }
  }

  public OutputFile create(Output output) {
    return get(STORAGE).create(output, threads());
  }

  /** Writes a whole output. It is opened first, so that a bad name fails before the work does. */
  public void write(Output output, Consumer<ByteOutput> content) {
    try (OutputFile file = create(output)) {
      content.accept(file.output());
      file.commit();
    }
  }

  /** The summary of a job that only wrote its output. */
  public Summary summary(String line) {
    return summary(line, "", Map.of());
  }

  public Summary summary(String line, String text, Map<String, Object> facts) {
    return new Summary(line, text, facts, log.warnings());
  }

  /** The summary of a job whose findings are a line for each fact. */
  public Summary summary(String line, Map<String, Object> facts) {
    int width = facts.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
    StringBuilder text = new StringBuilder();
    facts.forEach(
        (name, value) ->
            text.append(name.replace('_', ' '))
                .append(" ".repeat(width - name.length()))
                .append(value)
                .append('\n'));
    return summary(line, text.toString(), facts);
  }
}
