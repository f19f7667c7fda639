package io.relattice.internal.archive;

import io.relattice.internal.io.Log;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How lattices are written.
 *
 * @param stateLevel whether Kaldi archives hold Lattice, with an arc per frame, or CompactLattice
 * @param wordsFile where the symbol table of the output goes, if the user named a place
 */
public record WriteOptions(
    OutputFormat format,
    boolean stateLevel,
    Vocabulary words,
    @Nullable Path wordsFile,
    int threads,
    Log log) {}
