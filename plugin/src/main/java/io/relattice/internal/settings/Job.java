package io.relattice.internal.settings;

import io.relattice.internal.parallel.Interrupts;
import io.relattice.io.Options;
import io.relattice.io.Summary;
import java.util.List;

/** What one call of the API does. A job has a table of settings, and runs once. */
public abstract class Job {
  protected final Run run;

  protected Job(Options options, List<Section> table) {
    run = new Run(options, table);
  }

  /** Does the work, and releases the models that it loaded. */
  public final Summary execute() {
    try (run) {
      return Interrupts.during(this::work);
    }
  }

  protected abstract Summary work();
}
