package io.relattice.internal.slf;

import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.LatticeWriter;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.WriteTarget;
import io.relattice.internal.io.ByteInput;
import java.util.List;

/** HTK's standard lattice format. */
public final class SlfFormat implements FileFormat {
  @Override
  public String name() {
    return "slf";
  }

  @Override
  public Match recognize(ByteInput input) {
    return SlfReader.matches(input) ? Match.LATTICES : Match.NONE;
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new SlfReader(input, options);
  }

  @Override
  public List<String> extensions() {
    return List.of(".slf");
  }

  @Override
  public LatticeWriter write(WriteTarget target) {
    target.refuseIndex(this);
    return (utterance, acousticScale, bytes) ->
        SlfWriter.write(
            utterance, acousticScale, utterance.frameSecondsUnless(target.frameSeconds()), bytes);
  }
}
