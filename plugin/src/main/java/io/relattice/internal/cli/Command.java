package io.relattice.internal.cli;

import io.relattice.internal.catalog.SettingTables;
import io.relattice.internal.options.Platform;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * A command: its help, and its one call of the library.
 *
 * @param name such as {@code train crf}
 * @param printsFacts whether it takes {@code --json}
 */
record Command(
    String name,
    String description,
    String examples,
    boolean printsFacts,
    Function<Invocation, Summary> call) {
  static final Setting<Boolean> JSON = Setting.flag("json", "Print one JSON object.").inShortHelp();
  static final Setting<Boolean> QUIET =
      Setting.flag("quiet", "Show only warnings and errors.").withLetter('q').inShortHelp();
  static final Setting<Boolean> VERBOSE =
      Setting.flag("verbose", "Show the figures of every iteration.");
  static final Setting<Boolean> DEBUG = Setting.flag("debug", "Show a stack trace with an error.");
  static final Setting<Boolean> HELP =
      Setting.flag("help", "Show what most people need.").withLetter('h');
  static final Setting<Boolean> HELP_ALL = Setting.flag("help-all", "Show every option.");

  /** What the command line reads itself, and does not hand to the library. */
  static final Set<Setting<?>> OWN = Set.of(JSON, QUIET, VERBOSE, DEBUG, HELP, HELP_ALL);

  /** Everything that it takes. */
  List<Section> table(Platform platform) {
    List<Section> table = new ArrayList<>(SettingTables.of(name, platform));
    table.add(
        (printsFacts ? Run.GENERAL.and(JSON) : Run.GENERAL)
            .and(QUIET, VERBOSE, DEBUG, HELP, HELP_ALL));
    return table;
  }
}
