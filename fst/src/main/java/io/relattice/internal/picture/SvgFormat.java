package io.relattice.internal.picture;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.LatticeWriter;
import io.relattice.internal.format.WriteTarget;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.utterance.Utterance;
import java.util.ArrayList;
import java.util.List;

/** Pictures of lattices; in one file, one below the other. */
public final class SvgFormat implements FileFormat {
  private static final int MOST_PICTURES = 1000;

  @Override
  public String name() {
    return "svg";
  }

  @Override
  public List<String> extensions() {
    return List.of(".svg");
  }

  @Override
  public LatticeWriter write(WriteTarget target) {
    target.refuseIndex(this);
    List<String> pictures = new ArrayList<>();
    return new LatticeWriter() {
      @Override
      public void encode(Utterance utterance, double acousticScale, ByteOutput bytes) {
        SvgWriter.write(Picture.of(utterance, acousticScale, target.pictureArcs()), bytes);
      }

      @Override
      public void append(String id, byte[] encoded, ByteOutput file) {
        if (pictures.size() == MOST_PICTURES) {
          throw new RelatticeException(
              "more than "
                  + MOST_PICTURES
                  + " lattices do not fit in one picture; choose some, or write DIRECTORY/ with"
                  + " --to svg");
        }
        pictures.add(new String(encoded, UTF_8));
      }

      @Override
      public void finish(ByteOutput file) {
        file.print(SvgWriter.stack(pictures));
      }
    };
  }
}
