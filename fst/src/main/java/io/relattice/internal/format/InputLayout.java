package io.relattice.internal.format;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of inputs that do not explain themselves.
 *
 * @param format the name of their format; empty to find it from the content
 * @param fields where JSON has what, as in {@code list=nbest,text=hyp,logprob=score}; may be empty
 * @param manifest names the utterances of lists that have no ids
 * @param beamSize the hypotheses of each utterance in such lists; 0 to work it out
 * @param matrices reads frame posteriors, if their tokens are known
 */
public record InputLayout(
    String format,
    String fields,
    @Nullable Path manifest,
    int beamSize,
    @Nullable FileFormat matrices) {
  public static final InputLayout BY_CONTENT = new InputLayout("", "", null, 0);

  public InputLayout(String format, String fields, @Nullable Path manifest, int beamSize) {
    this(format, fields, manifest, beamSize, null);
  }

  public InputLayout with(@Nullable FileFormat other) {
    return new InputLayout(format, fields, manifest, beamSize, other);
  }
}
