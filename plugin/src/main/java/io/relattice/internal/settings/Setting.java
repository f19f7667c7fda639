package io.relattice.internal.settings;

import io.relattice.error.UsageException;
import io.relattice.internal.description.ModelArgument;
import io.relattice.io.Input;
import io.relattice.io.Output;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a job can be told: its name, help, default and check. The API's options and the
 * command line's flags and help all come from these. Immutable once it is assigned to a constant.
 */
public final class Setting<T> {
  /** What a value is, as far as a command line or another machine has to know. */
  public enum Type {
    FLAG,
    TEXT,
    PATH,
    MODEL,
    INPUT,
    INPUTS,
    OUTPUT,
    OBJECT
  }

  /** What files {@linkplain #holding hold}. */
  public static final String LATTICES = "lattices";

  public static final String MODEL = "model";
  public static final String WEIGHTS = "weights";

  /** Training may replace the model that it starts from. */
  public static final String TRAINED_MODEL = "trained model";

  /** In a help text, stands for the list of choices. */
  public static final String CHOICES = "{choices}";

  private final String name;
  private final String label;
  private final String help;
  private final Type type;
  private final Function<Object, T> parser;
  private List<String> choices = List.of();
  private @Nullable T defaultValue;
  private String letter = "";
  private String content = "";
  private @Nullable Function<T, Optional<String>> warning;
  private boolean inShortHelp;
  private boolean required;
  private boolean positional;
  private boolean commaSeparated;

  private Setting(String name, String label, String help, Type type, Function<Object, T> parser) {
    this.name = name;
    this.label = label;
    this.help = help;
    this.type = type;
    this.parser = parser;
  }

  /** Text that {@code parser} reads; it throws {@link UsageException} with what it expected. */
  public static <T> Setting<T> of(
      String name, String label, String help, Function<String, T> parser) {
    return new Setting<>(name, label, help, Type.TEXT, value -> parser.apply(value.toString()));
  }

  public static Setting<Boolean> flag(String name, String help) {
    return new Setting<>(name, "", help, Type.FLAG, Values::flag).orElse(false);
  }

  public static Setting<String> text(String name, String label, String help) {
    return of(name, label, help, text -> text);
  }

  /** A whole number from 1. */
  public static Setting<Integer> count(String name, String label, String help) {
    return of(name, label, help, text -> Values.whole(text, 1));
  }

  /** A whole number from 0. */
  public static Setting<Integer> natural(String name, String label, String help) {
    return of(name, label, help, text -> Values.whole(text, 0));
  }

  /** A finite decimal, or a fraction such as 1/12. */
  public static Setting<Double> number(String name, String label, String help) {
    return of(name, label, help, Values::finite);
  }

  public static Setting<Double> positive(String name, String label, String help) {
    return of(name, label, help, Values::positive);
  }

  public static Setting<Double> notNegative(String name, String label, String help) {
    return of(name, label, help, Values::notNegative);
  }

  public static Setting<Double> probability(String name, String label, String help) {
    return of(name, label, help, Values::probability);
  }

  /** One of the values, by its {@code toString()} in any letter case. */
  public static <T> Setting<T> choice(String name, String label, String help, List<T> values) {
    Setting<T> setting = of(name, label, help, text -> Values.oneOf(values, text));
    setting.choices = values.stream().map(Values::nameOf).toList();
    return setting;
  }

  /** A local file or directory that is read. */
  public static Setting<Path> path(String name, String label, String help) {
    return new Setting<>(name, label, help, Type.PATH, Values::path);
  }

  public static Setting<ModelArgument> model(String name, String label, String help) {
    return new Setting<>(name, label, help, Type.MODEL, Values::model);
  }

  public static Setting<Input> input(String name, String label, String help) {
    return new Setting<>(name, label, help, Type.INPUT, Values::input);
  }

  /** Like {@link #input}, where a command line may list several after one flag. */
  public static Setting<Input> inputs(String name, String label, String help) {
    return new Setting<>(name, label, help, Type.INPUTS, Values::input);
  }

  public static Setting<Output> output(String name, String label, String help) {
    return new Setting<>(name, label, help, Type.OUTPUT, Values::output);
  }

  /** Something that only a program can give. */
  public static <T> Setting<T> object(String name, Class<T> type) {
    return new Setting<>(name, "", "", Type.OBJECT, value -> Values.instance(type, value));
  }

  public Setting<T> orElse(T value) {
    defaultValue = value;
    return this;
  }

  /** Shows it in the short help. */
  public Setting<T> inShortHelp() {
    inShortHelp = true;
    return this;
  }

  public Setting<T> required() {
    required = true;
    return inShortHelp();
  }

  /** Gives it no flag: a command line has it among the arguments, in the order of the table. */
  public Setting<T> positional() {
    positional = true;
    return inShortHelp();
  }

  /** Lets one value stand for several, with commas between them. */
  public Setting<T> commaSeparated() {
    commaSeparated = true;
    return this;
  }

  /** Adds a warning about values that are valid, but likely a mistake. */
  public Setting<T> warningIf(Function<T, Optional<String>> warning) {
    this.warning = warning;
    return this;
  }

  /** Adds a short flag. */
  public Setting<T> withLetter(char shortName) {
    letter = String.valueOf(shortName);
    return this;
  }

  /** Names what the file holds. An output may replace only an input that holds the same. */
  public Setting<T> holding(String kind) {
    content = kind;
    return this;
  }

  public String name() {
    return name;
  }

  /** What the user writes or reads for it: {@code --order}, or {@code IN}. */
  public String flag() {
    return positional ? label : "--" + name;
  }

  public String label() {
    return label;
  }

  public String help() {
    return help;
  }

  public Type type() {
    return type;
  }

  public List<String> choices() {
    return choices;
  }

  /** The short flag's letter; empty if it has none. */
  public String letter() {
    return letter;
  }

  public boolean isInShortHelp() {
    return inShortHelp;
  }

  public boolean isRequired() {
    return required;
  }

  public boolean isPositional() {
    return positional;
  }

  public boolean isCommaSeparated() {
    return commaSeparated;
  }

  Optional<String> warning(T value) {
    return warning == null ? Optional.empty() : warning.apply(value);
  }

  public String content() {
    return content;
  }

  Optional<T> defaultValue() {
    return Optional.ofNullable(defaultValue);
  }

  /** The values that one option stands for. */
  List<T> parse(Object given) {
    Collection<?> items =
        given instanceof Collection<?> several
            ? several
            : commaSeparated && given instanceof String text
                ? List.of(text.split(",", 0))
                : List.of(given);
    try {
      return items.stream().map(parser).toList();
    } catch (UsageException e) {
      throw new UsageException("Invalid value for option '" + flag() + "': " + e.getMessage());
    }
  }
}
