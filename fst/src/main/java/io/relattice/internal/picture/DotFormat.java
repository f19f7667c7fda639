package io.relattice.internal.picture;

import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.LatticeWriter;
import io.relattice.internal.format.WriteTarget;
import java.util.List;

/** Source for Graphviz, with a graph for each lattice. */
public final class DotFormat implements FileFormat {
  @Override
  public String name() {
    return "dot";
  }

  @Override
  public List<String> extensions() {
    return List.of(".dot");
  }

  @Override
  public LatticeWriter write(WriteTarget target) {
    target.refuseIndex(this);
    return (utterance, acousticScale, bytes) ->
        DotWriter.write(Picture.of(utterance, acousticScale, target.pictureArcs()), bytes);
  }
}
