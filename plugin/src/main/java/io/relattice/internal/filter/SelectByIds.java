package io.relattice.internal.filter;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps the listed utterances, or all the others. */
public final class SelectByIds implements Operation {
  private final String source;
  private final Set<String> listed;
  private final boolean wanted;
  private final Set<String> seen = ConcurrentHashMap.newKeySet();

  /** {@code source} names the list in messages. */
  public SelectByIds(String source, Collection<String> listed, boolean wanted) {
    this.source = source;
    this.listed = new LinkedHashSet<>(listed);
    this.wanted = wanted;
  }

  /** Takes the first field of each line, so that any Kaldi table will do. */
  public static SelectByIds read(ByteInput input, boolean wanted) {
    List<String> ids = new ArrayList<>();
    LineReader line = new LineReader(input);
    while (line.nextNonBlank()) {
      ids.add(line.field(0));
    }
    return new SelectByIds(input.name(), ids, wanted);
  }

  @Override
  public void apply(Filtering utterance) {
    boolean isListed = listed.contains(utterance.id());
    if (isListed) {
      seen.add(utterance.id());
    }
    utterance.keepIf(isListed == wanted);
  }

  @Override
  public void report(Log log) {
    Tally unseen = new Tally();
    listed.stream().filter(id -> !seen.contains(id)).forEach(unseen::add);
    unseen.warn(log, "id", "in " + source + " that matched no lattice");
  }
}
