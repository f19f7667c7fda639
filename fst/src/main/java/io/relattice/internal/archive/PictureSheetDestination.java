package io.relattice.internal.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.OutputFile;
import io.relattice.internal.picture.SvgWriter;
import java.util.ArrayList;
import java.util.List;

/** One SVG file with a picture of each lattice, one below the other. */
final class PictureSheetDestination implements Destination {
  private static final int MOST_PICTURES = 1000;

  private final OutputFile file;
  private final List<String> pictures = new ArrayList<>();

  PictureSheetDestination(OutputFile file) {
    this.file = file;
  }

  @Override
  public void write(LatticeOutput.Encoded lattice) {
    if (pictures.size() == MOST_PICTURES) {
      throw new RelatticeException(
          "more than "
              + MOST_PICTURES
              + " lattices do not fit in one picture; choose some, or write DIRECTORY/ with --to"
              + " svg");
    }
    pictures.add(new String(lattice.bytes(), UTF_8));
  }

  @Override
  public void commit() {
    file.output().print(SvgWriter.stack(pictures));
    file.commit();
  }

  @Override
  public void close() {
    file.close();
  }
}
