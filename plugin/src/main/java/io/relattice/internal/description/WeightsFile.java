package io.relattice.internal.description;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.rescore.Decision;
import io.relattice.internal.segments.NumberStyle;
import io.relattice.internal.segments.Tidying;
import io.relattice.internal.words.Normalization;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes {@link PassDescription} as text. Names come last on their lines, so they may
 * hold spaces. A relative path starts at the file's own directory, which can thus be moved with its
 * models.
 *
 * <pre>
 * # a comment
 * acoustic-scale X | word-penalty X | nbest N | beam B | max-arcs N | mbr 0|1
 * posterior-scale X | model WEIGHT FILE | column WEIGHT NAME | transparent WORD... | model-option NAME=VALUE
 * normalize fold|strip-punctuation|cer... | ignore-words WORD... | spelling WORD WORD...
 * end-loops 0|1 | numbers words|digits|symbols | join-letters 0|1
 * split-characters 0|1 | writing FILE | trained-on FILE
 * names FILE | lexicon FILE | name-weights FILE | votes FILE
 * tokens FILE | search-model FILE
 * </pre>
 */
public final class WeightsFile {
  private static final List<String> STEPS = List.of("fold", "strip-punctuation", "cer");

  private final LineReader line;
  private final Path directory;
  private final Map<String, Double> numbers = new HashMap<>();
  private final List<ModelArgument> models = new ArrayList<>();
  private final Map<String, Double> columns = new LinkedHashMap<>();
  private final List<String> transparent = new ArrayList<>();
  private final Map<String, String> modelOptions = new LinkedHashMap<>();
  private final Set<String> steps = new HashSet<>();
  private final Set<String> ignored = new HashSet<>();
  private final Map<String, List<String>> spellings = new HashMap<>();

  private final Map<SystemFile, Path> files = new EnumMap<>(SystemFile.class);

  private NumberStyle numberStyle = NumberStyle.WORDS;

  private WeightsFile(ByteInput input, Path directory) {
    line = new LineReader(input);
    this.directory = directory;
  }

  public static PassDescription read(Path fileOrDirectory, Charset encoding) {
    Path file = SystemFiles.weightsIn(fileOrDirectory);
    try (ByteInput input = ByteInput.open(file, encoding)) {
      return read(input, Files.isRegularFile(file) ? file.resolveSibling("") : Path.of(""));
    }
  }

  /** Reads weights whose relative paths start at {@code directory}. */
  public static PassDescription read(ByteInput input, Path directory) {
    WeightsFile file = new WeightsFile(input, directory);
    boolean empty = true;
    boolean learned = false;
    while (file.line.nextNonBlank()) {
      learned |= empty && file.line.line().equals(SystemFiles.MARK);
      if (!file.line.field(0).startsWith("#")) {
        file.readLine();
        empty = false;
      }
    }
    if (empty) {
      throw new RelatticeException(
          input.name() + ": has no weights; expected a file that relattice tune wrote");
    }
    return new PassDescription(
        file.optional("acoustic-scale"),
        file.optional("word-penalty"),
        file.models,
        file.columns,
        file.optionalCount("nbest"),
        file.transparent,
        file.optional("beam"),
        file.optionalCount("max-arcs"),
        file.modelOptions,
        new Decision(
            Optional.ofNullable(file.numbers.get("mbr")).map(value -> value == 1),
            file.optional("posterior-scale")),
        new Normalization(
            file.steps.contains(STEPS.get(0)),
            file.steps.contains(STEPS.get(1)),
            file.steps.contains(STEPS.get(2)),
            file.ignored,
            file.spellings),
        file.additions(learned));
  }

  private Additions additions(boolean learned) {
    return new Additions(
        new Tidying(
            numbers.getOrDefault("end-loops", 0.0) == 1,
            numberStyle,
            numbers.getOrDefault("join-letters", 0.0) == 1),
        numbers.getOrDefault("split-characters", 0.0) == 1,
        files,
        learned ? models.stream().map(ModelArgument::name).collect(Collectors.toSet()) : Set.of(),
        Optional.empty());
  }

  /** The file's text. Models in or below {@code directory}, if it is known, get relative paths. */
  public static String format(PassDescription weights, Optional<Path> directory) {
    StringJoiner lines = new StringJoiner("\n", "", "\n");
    weights
        .acousticScale()
        .ifPresent(scale -> lines.add("acoustic-scale " + Decimals.exact(scale)));
    weights
        .wordPenalty()
        .ifPresent(penalty -> lines.add("word-penalty " + Decimals.exact(penalty)));
    for (ModelArgument model : weights.models()) {
      lines.add(
          "model "
              + Decimals.exact(model.weight().orElse(1))
              + " "
              + nameOf(model.file(), directory));
    }
    weights
        .columns()
        .forEach(
            (name, weight) -> lines.add("column " + Decimals.exact(weight) + " " + storable(name)));
    weights.nbest().ifPresent(count -> lines.add("nbest " + count));
    weights.beam().ifPresent(beam -> lines.add("beam " + Decimals.exact(beam)));
    weights.maxArcs().ifPresent(count -> lines.add("max-arcs " + count));
    weights.decision().minimumRisk().ifPresent(wanted -> lines.add("mbr " + (wanted ? 1 : 0)));
    weights
        .decision()
        .posteriorScale()
        .ifPresent(scale -> lines.add("posterior-scale " + Decimals.exact(scale)));
    if (!weights.transparent().isEmpty()) {
      lines.add("transparent " + storable(String.join(" ", weights.transparent())));
    }
    new TreeMap<>(weights.modelOptions())
        .forEach((name, value) -> lines.add("model-option " + storable(name + "=" + value)));
    addNormalization(weights.normalization(), lines);
    Additions additions = weights.additions();
    if (additions.tidying().endsLoops()) {
      lines.add("end-loops 1");
    }
    if (additions.tidying().numbers() != NumberStyle.WORDS) {
      lines.add("numbers " + additions.tidying().numbers());
    }
    if (additions.tidying().joinsLetters()) {
      lines.add("join-letters 1");
    }
    if (additions.splitsCharacters()) {
      lines.add("split-characters 1");
    }
    new TreeMap<>(additions.files())
        .forEach((kind, file) -> lines.add(kind.keyword() + " " + nameOf(file, directory)));
    return lines.toString();
  }

  private static String nameOf(Path given, Optional<Path> directory) {
    Path file = given.toAbsolutePath();
    return storable(
        directory
            .map(Path::toAbsolutePath)
            .filter(file::startsWith)
            .map(parent -> file.subpath(parent.getNameCount(), file.getNameCount()))
            .orElse(file)
            .toString());
  }

  private static void addNormalization(Normalization normalization, StringJoiner lines) {
    List<Boolean> taken =
        List.of(normalization.fold(), normalization.stripPunctuation(), normalization.characters());
    if (taken.contains(true)) {
      lines.add(
          STEPS.stream()
              .filter(step -> taken.get(STEPS.indexOf(step)))
              .collect(Collectors.joining(" ", "normalize ", "")));
    }
    if (!normalization.ignored().isEmpty()) {
      lines.add("ignore-words " + String.join(" ", normalization.ignored()));
    }
    normalization
        .spellings()
        .forEach(
            (word, others) ->
                lines.add(("spelling " + word + " " + String.join(" ", others)).stripTrailing()));
  }

  private static String storable(String text) {
    if (!text.equals(text.strip()) || text.lines().count() != 1) {
      throw new RelatticeException(
          Failures.quote(text)
              + " cannot stand in a weights file, as it has a line break or a space at one end;"
              + " rename it");
    }
    return text;
  }

  private void readLine() {
    for (SystemFile kind : SystemFile.values()) {
      if (line.field(0).equals(kind.keyword())) {
        requireNew(files.put(kind, file("file", 1, kind.keyword() + " FILE")));
        return;
      }
    }
    switch (line.field(0)) {
      case "acoustic-scale", "beam" -> readNumber(value -> value >= 0, "a number from 0");
      case "word-penalty" -> readNumber(value -> true, "a number");
      case "nbest", "max-arcs" ->
          readNumber(value -> value >= 1 && value == (int) value, "a whole number from 1");
      case "numbers" ->
          numberStyle =
              Stream.of(NumberStyle.values())
                  .filter(style -> line.fields(1).equals(List.of(style.toString())))
                  .findFirst()
                  .orElseThrow(() -> malformed("numbers and words, digits or symbols"));

      case "mbr", "end-loops", "join-letters", "split-characters" ->
          readNumber(value -> value == 0 || value == 1, "0 or 1");
      case "posterior-scale" -> readNumber(value -> value > 0, "a number above 0");
      case "model" ->
          models.add(
              new ModelArgument(
                  file("model", 2, "model WEIGHT FILE"), OptionalDouble.of(number())));
      case "column" -> requireNew(columns.put(rest(2, "column WEIGHT NAME"), number()));
      case "transparent" -> transparent.addAll(line.fields(1));
      case "model-option" -> readModelOption();
      case "normalize" -> {
        steps.addAll(line.fields(1));
        if (!STEPS.containsAll(steps)) {
          throw malformed("normalize and some of " + String.join(", ", STEPS));
        }
      }
      case "ignore-words" -> ignored.addAll(line.fields(1));
      case "spelling" -> {
        if (line.fieldCount() == 1) {
          throw malformed("spelling WORD WORD...");
        }
        requireNew(spellings.put(line.field(1), line.fields(2)));
      }
      default ->
          throw line.expected(
              "acoustic-scale, word-penalty, model, column, nbest, beam, max-arcs, mbr,"
                  + " posterior-scale, transparent, model-option, normalize, ignore-words,"
                  + " spelling, end-loops, numbers, join-letters, split-characters, writing,"
                  + " trained-on, names, lexicon, name-weights, votes, tokens or search-model",
              0);
    }
  }

  private void readNumber(DoublePredicate valid, String what) {
    if (line.fieldCount() != 2 || !valid.test(number())) {
      throw malformed(line.field(0) + " and " + what);
    }
    requireNew(numbers.put(line.field(0), number()));
  }

  private void readModelOption() {
    String option = rest(1, "model-option NAME=VALUE");
    int equals = option.indexOf('=');
    if (equals <= 0) {
      throw malformed("model-option NAME=VALUE");
    }
    requireNew(modelOptions.put(option.substring(0, equals), option.substring(equals + 1)));
  }

  private double number() {
    double value = Decimals.parseFraction(line.field(1));
    if (Double.isNaN(value)) {
      throw line.expected("a number", 1);
    }
    return value;
  }

  /** The line from a field on. */
  private String rest(int field, String form) {
    if (line.fieldCount() <= field) {
      throw malformed(form);
    }
    return new String(
        line.bytes(),
        line.start(field),
        line.end(line.fieldCount() - 1) - line.start(field),
        UTF_8);
  }

  private Path file(String what, int field, String form) {
    try {
      Path file = directory.resolve(rest(field, form));
      if (Files.exists(file)) {
        return file;
      }
      throw line.error(
          "the "
              + what
              + " "
              + file
              + " does not exist; correct its path, which may be relative to this file");
    } catch (InvalidPathException e) {
      throw line.expected("a file name", field);
    }
  }

  private void requireNew(@Nullable Object earlier) {
    if (earlier != null) {
      throw line.error("this was set on an earlier line too; keep one of them");
    }
  }

  private RelatticeException malformed(String form) {
    return line.error("expected " + form + ", found " + Failures.quote(line.line()));
  }

  private OptionalDouble optional(String name) {
    Double value = numbers.get(name);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  private OptionalInt optionalCount(String name) {
    return optional(name).stream().mapToInt(value -> (int) value).findFirst();
  }
}
