package io.relattice.internal.archive;

import io.relattice.internal.format.OutputLabels;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps an archive to ids or to spelled words throughout, since {@code 0} is epsilon in one and a
 * word in the other. The first lattice with a word decides, and those before it wait.
 */
final class IdsOrWords {
  private final Destination destination;
  private final List<LatticeOutput.Entry> waiting = new ArrayList<>();
  private boolean decided;
  private boolean spelled;

  IdsOrWords(Destination destination) {
    this.destination = destination;
  }

  void write(LatticeOutput.Entry entry) {
    waiting.add(entry);
    if (!decided && (entry.plain() == null || entry.spelled() == null)) {
      decided = true;
      spelled = entry.plain() == null;
    }
    if (decided) {
      flush();
    }
  }

  /** Writes what still waits. */
  void flush() {
    for (LatticeOutput.Entry entry : waiting) {
      LatticeOutput.Encoded chosen = spelled ? entry.spelled() : entry.plain();
      if (chosen == null) {
        throw OutputLabels.idsAmongWords();
      }
      destination.write(chosen);
    }
    waiting.clear();
  }

  boolean isSpelled() {
    return spelled;
  }
}
