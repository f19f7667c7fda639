package io.relattice.internal.settings;

import io.relattice.internal.description.ModelArgument;
import io.relattice.io.Input;
import io.relattice.io.Options;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The settings of a run, as values that can travel to another machine. It has no outputs. */
public record JobDescription(List<Entry> entries) implements Serializable {
  /**
   * One value.
   *
   * @param weight of a model, if it has one
   */
  public record Entry(String name, Setting.Type type, String value, @Nullable Double weight)
      implements Serializable {}

  public static JobDescription of(Run run) {
    List<Entry> entries = new ArrayList<>();
    for (Run.Given<?> given : run.given()) {
      Setting<?> setting = given.setting();
      if (given.value() instanceof ModelArgument model) {
        entries.add(
            new Entry(
                setting.name(),
                setting.type(),
                model.name(),
                model.weight().isPresent() ? model.weight().getAsDouble() : null));
      } else if (setting.type() != Setting.Type.OBJECT && setting.type() != Setting.Type.OUTPUT) {
        entries.add(new Entry(setting.name(), setting.type(), given.value().toString(), null));
      }
    }
    return new JobDescription(List.copyOf(entries));
  }

  /** The options here, where {@code locate} finds the files that have a local path. */
  public Options toOptions(UnaryOperator<Path> locate) {
    Options options = Options.none();
    for (Entry entry : entries) {
      options =
          options.with(
              entry.name,
              switch (entry.type) {
                case PATH -> locate.apply(Path.of(entry.value));
                case MODEL ->
                    new ModelArgument(
                        locate.apply(Path.of(entry.value)),
                        entry.weight == null
                            ? OptionalDouble.empty()
                            : OptionalDouble.of(entry.weight));
                case INPUT, INPUTS -> Input.argument(entry.value, InputStream.nullInputStream());
                default -> entry.value;
              });
    }
    return options;
  }
}
