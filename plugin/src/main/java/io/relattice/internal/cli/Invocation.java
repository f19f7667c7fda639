package io.relattice.internal.cli;

import io.relattice.internal.options.Platform;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a command line gave, in its order. A call takes its main arguments out, and passes the rest
 * as options.
 */
final class Invocation {
  private final Console console;
  private final Platform platform;
  private final List<Map.Entry<String, Object>> values = new ArrayList<>();
  private final Set<Setting<?>> switchedOn = new HashSet<>();

  Invocation(Console console, Platform platform) {
    this.console = console;
    this.platform = platform;
  }

  void add(Setting<?> setting, String text) {
    if (Command.OWN.contains(setting)) {
      switchedOn.remove(setting);
      if (Boolean.parseBoolean(text)) {
        switchedOn.add(setting);
      }
      return;
    }
    values.add(
        Map.entry(
            setting.name(),
            switch (setting.type()) {
              case INPUT, INPUTS -> Input.argument(text, console.in());
              case OUTPUT -> Output.argument(text, console.out());
              default -> text;
            }));
  }

  /** For the command line's own flags. */
  boolean has(Setting<Boolean> flag) {
    return switchedOn.contains(flag);
  }

  List<Input> inputs(String name) {
    return take(name, Input.class);
  }

  Input input(String name) {
    List<Input> all = inputs(name);
    return all.get(all.size() - 1);
  }

  /** That of {@code -o}, else standard output. */
  Output output() {
    List<Output> all = take("output", Output.class);
    return all.isEmpty() ? Output.of(console.out()) : all.get(all.size() - 1);
  }

  /** All that was not taken out. */
  Options options() {
    Options options = Options.none().monitor(console).with(Run.STORAGE.name(), platform);
    for (Map.Entry<String, Object> value : values) {
      options = options.with(value.getKey(), value.getValue());
    }
    return options;
  }

  private <T> List<T> take(String name, Class<T> type) {
    List<T> taken = new ArrayList<>();
    for (Map.Entry<String, Object> value : values) {
      if (value.getKey().equals(name)) {
        taken.add(type.cast(value.getValue()));
      }
    }
    values.removeIf(value -> value.getKey().equals(name));
    return taken;
  }
}
