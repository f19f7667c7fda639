package io.relattice.internal.archive;

import io.relattice.internal.log.Log;
import io.relattice.internal.openfst.FstHeader;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How lattices are written.
 *
 * @param format the name of one of {@link FileFormats#writable}
 * @param mayFallBackToText whether a binary Kaldi archive becomes a text one if its words have no
 *     ids
 * @param stateLevel whether Kaldi archives hold Lattice, with an arc per frame, or CompactLattice
 * @param fstType the OpenFst type of binary machines; any but {@code vector} needs the binding
 * @param frameSeconds the length of a frame, for the times of HTK lattices; NaN leaves it to the
 *     input
 * @param pictureArcs the most arcs in a picture, beside those of the best path
 * @param wordsFile where the symbol table of the output goes, if the user named a place
 */
public record WriteOptions(
    String format,
    boolean mayFallBackToText,
    boolean stateLevel,
    String fstType,
    double frameSeconds,
    int pictureArcs,
    Vocabulary words,
    @Nullable Path wordsFile,
    int threads,
    Log log) {
  public static final int DEFAULT_PICTURE_ARCS = 30;

  /** The format with its defaults. */
  public static WriteOptions of(String format, Vocabulary words) {
    return new WriteOptions(
        format,
        false,
        false,
        FstHeader.VECTOR,
        Double.NaN,
        DEFAULT_PICTURE_ARCS,
        words,
        null,
        1,
        Log.SILENT);
  }
}
