package io.relattice.internal.recording;

import java.util.List;

/**
 * A change to the words of a recording's source.
 *
 * @param segment the index among the recording's {@link SourceSegment}s
 * @param from the first word that goes, among that segment's {@link SourceSegment#bestWordIds}
 * @param to the word after the last that goes; the same as {@code from} for an insertion
 * @param words what is written in their place; none for a deletion
 */
public record WordEdit(int segment, int from, int to, List<String> words) {}
