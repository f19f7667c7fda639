package io.relattice.internal.references;

import io.relattice.internal.utterance.Markup;
import java.io.Serializable;

/**
 * What was said in a segment.
 *
 * @param id that of the whole recording's reference
 * @param group the recording or the speaker. Segments of one group are alike, so they stay on one
 *     side of any split, and count as one witness.
 * @param marked in the references' own word ids, with any {@link Markup}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Reference(String id, String group, int[] marked) implements Serializable {}
