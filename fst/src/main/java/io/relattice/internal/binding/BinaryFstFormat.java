package io.relattice.internal.binding;

import io.relattice.internal.format.ArcWords;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.LatticeWriter;
import io.relattice.internal.format.LoneLatticeReader;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.WriteTarget;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.openfst.FstBinaryWriter;
import io.relattice.internal.openfst.FstHeader;
import io.relattice.internal.openfst.FstLatticeReader;
import io.relattice.internal.openfst.FstLattices;
import io.relattice.internal.openfst.MachineWriter;
import io.relattice.internal.utterance.Utterance;
import java.util.List;

/** OpenFst's binary files. Only FAR archives and the rarer types load the binding. */
public final class BinaryFstFormat implements FileFormat {
  @Override
  public String name() {
    return "openfst";
  }

  @Override
  public Match recognize(ByteInput input) {
    return FstHeader.matchesArchive(input) || FstHeader.matches(input.head(Integer.BYTES))
        ? Match.LATTICES
        : Match.NONE;
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    if (FstHeader.needsBinding(input)) {
      return new ForeignLatticeReader(input, options);
    }
    FstLatticeReader machines = new FstLatticeReader(new ArcWords(options), options.log());
    return new LoneLatticeReader(input, line -> machines.readBinary(input, FstHeader.read(input)));
  }

  @Override
  public List<String> extensions() {
    return List.of(".fst", ".fsts", ".far");
  }

  @Override
  public LatticeWriter write(WriteTarget target) {
    if (target.kind() == WriteTarget.Kind.FILE && target.hasExtension(".far")) {
      return far(target);
    }
    return new MachineWriter(target, "") {
      @Override
      public void encode(Utterance utterance, double acousticScale, ByteOutput bytes) {
        bytes.writeBytes(
            ForeignWriter.convert(vector(utterance, acousticScale, target), target.fstType()));
      }
    };
  }

  /** An archive's machines are converted all at once, when it is packed. */
  private static LatticeWriter far(WriteTarget target) {
    ForeignWriter archive = new ForeignWriter(target.fstType());
    return new LatticeWriter() {
      @Override
      public void encode(Utterance utterance, double acousticScale, ByteOutput bytes) {
        bytes.writeBytes(vector(utterance, acousticScale, target));
      }

      @Override
      public void append(String id, byte[] encoded, ByteOutput file) {
        archive.add(id, encoded);
      }

      @Override
      public void finish(ByteOutput file) {
        archive.finish(file);
      }

      @Override
      public void close() {
        archive.close();
      }
    };
  }

  private static byte[] vector(Utterance utterance, double acousticScale, WriteTarget target) {
    return FstBinaryWriter.toBytes(
        FstLattices.toFst(utterance.lattice(), acousticScale, target.labels()));
  }
}
