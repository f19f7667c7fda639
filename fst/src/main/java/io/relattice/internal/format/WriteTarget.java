package io.relattice.internal.format;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.log.Log;

/**
 * What a format is asked to write.
 *
 * @param name of the output, as the user gave it
 * @param stateLevel whether lattices have an arc for each frame
 * @param fstType the OpenFst type of binary machines
 * @param pictureArcs the most arcs in a picture, beside those of the best path
 */
public record WriteTarget(
    String name,
    Kind kind,
    boolean mayFallBackToText,
    boolean stateLevel,
    String fstType,
    double frameSeconds,
    int pictureArcs,
    OutputLabels labels,
    Log log) {
  /** What the output is. */
  public enum Kind {
    FILE,
    DIRECTORY,
    /** Given as {@code ark:}. */
    ARCHIVE,
    /** Given as {@code ark,scp:}. */
    INDEXED_ARCHIVE
  }

  public boolean hasExtension(String... extensions) {
    return FileNames.hasExtension(name, extensions);
  }

  /** For a format that writes no Kaldi archive. */
  public void refuseIndex(FileFormat format) {
    if (kind == Kind.INDEXED_ARCHIVE) {
      throw new RelatticeException(
          "an scp file can only point into a Kaldi archive, which --to "
              + format.name()
              + " does not write");
    }
  }
}
