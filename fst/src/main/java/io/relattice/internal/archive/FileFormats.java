package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.binding.BinaryFstFormat;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.FileFormat.Match;
import io.relattice.internal.format.FirstLines;
import io.relattice.internal.format.LineIds;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.json.JsonFormat;
import io.relattice.internal.k2.K2Format;
import io.relattice.internal.kaldi.KaldiFormat;
import io.relattice.internal.log.Failures;
import io.relattice.internal.nbest.MosesFormat;
import io.relattice.internal.nbest.NemoBeamsFormat;
import io.relattice.internal.nbest.TableFormat;
import io.relattice.internal.nist.CtmFormat;
import io.relattice.internal.nist.StmFormat;
import io.relattice.internal.openfst.TextFstFormat;
import io.relattice.internal.picture.DotFormat;
import io.relattice.internal.picture.SvgFormat;
import io.relattice.internal.plf.PlfFormat;
import io.relattice.internal.slf.SlfFormat;
import io.relattice.internal.slf.SphinxFormat;
import io.relattice.internal.srilm.MeshFormat;
import io.relattice.internal.srilm.SrilmNbestFormat;
import io.relattice.internal.subtitles.SubtitleFormat;
import io.relattice.internal.text.IcefallFormat;
import io.relattice.internal.text.MlfFormat;
import io.relattice.internal.text.PlainTextFormat;
import io.relattice.internal.text.TranscriptLinesFormat;
import java.util.ArrayList;
import java.util.List;

/** The list of formats, and the choice among them by a file's content. */
public final class FileFormats {
  private static final FileFormat JSON = new JsonFormat();
  private static final FileFormat SUBTITLES = new SubtitleFormat();
  private static final FileFormat TABLE = new TableFormat();
  private static final FileFormat CTM = new CtmFormat();
  private static final FileFormat ICEFALL = new IcefallFormat();
  private static final FileFormat LINES = new TranscriptLinesFormat();
  private static final FileFormat PLAIN = new PlainTextFormat();

  /** Of two that fit a file alike, the earlier one reads it. */
  private static final List<FileFormat> ALL =
      List.of(
          new KaldiFormat(false),
          new BinaryFstFormat(),
          new SlfFormat(),
          new K2Format(),
          new NemoBeamsFormat(),
          LINES,
          PLAIN,
          new KaldiFormat(true),
          new TextFstFormat(),
          JSON,
          SUBTITLES,
          ICEFALL,
          new SphinxFormat(),
          new PlfFormat(),
          new MeshFormat(),
          new MosesFormat(),
          TABLE,
          new SrilmNbestFormat(),
          CTM,
          new DotFormat(),
          new SvgFormat());

  /**
   * Where transcripts are wanted, the first of these that takes a file reads it. Else it is lines.
   */
  private static final List<FileFormat> OF_TRANSCRIPTS =
      List.of(SUBTITLES, ICEFALL, new MlfFormat(), TABLE, new StmFormat(), CTM);

  private record Choice(FileFormat format, Match match) {}

  private FileFormats() {}

  static List<FileFormat> all() {
    return ALL;
  }

  /** The values of {@code --to}. */
  public static List<String> writable() {
    List<String> names = new ArrayList<>();
    for (FileFormat format : ALL) {
      if (!format.extensions().isEmpty()) {
        names.add(format.name());
      }
    }
    names.sort(null);
    return names;
  }

  /**
   * The format that OUT's specifier or name implies: that of the longest extension, else the first.
   */
  public static String impliedBy(Specifier output) {
    String implied = ALL.get(0).name();
    if (output.isKaldi()) {
      return output.flags().contains("t") ? implied + "-text" : implied;
    }
    int longest = 0;
    for (FileFormat format : ALL) {
      for (String extension : format.extensions()) {
        if (extension.length() > longest && output.hasExtension(extension)) {
          implied = format.name();
          longest = extension.length();
        }
      }
    }
    return implied;
  }

  public static FileFormat named(String name) {
    for (FileFormat format : ALL) {
      if (format.name().equals(name)) {
        return format;
      }
    }
    throw new RelatticeException(
        "no format is named "
            + Failures.quote(name)
            + "; expected one of "
            + String.join(", ", ALL.stream().map(FileFormat::name).toList()));
  }

  /** A reader that takes over the input. */
  public static RecordingReader open(ByteInput input, ReadOptions options) {
    try {
      return formatOf(input, options).read(input, options);
    } catch (RelatticeException e) {
      input.close();
      throw e;
    }
  }

  /** How well the input fits any format. */
  static Match match(ByteInput input) {
    return choose(input).match;
  }

  static FileFormat formatOf(ByteInput input, ReadOptions options) {
    FileFormat matrices = options.layout().matrices();
    if (matrices != null && matrices.recognize(input) != Match.NONE) {
      return matrices;
    } else if (!options.layout().format().isEmpty()) {
      return named(options.layout().format());
    } else if (!options.isDecoding() || options.ids() == LineIds.OR_FILE_NAME) {
      return ofTranscripts(input, options);
    }
    Choice choice = choose(input);
    if (choice.match.compareTo(Match.POSSIBLE) <= 0) {
      OtherFiles.refuseKnown(input);
    }
    if (choice.match == Match.NONE) {
      throw OtherFiles.unknown(input);
    }
    return choice.format;
  }

  private static FileFormat ofTranscripts(ByteInput input, ReadOptions options) {
    if (options.ids() == LineIds.NONE) {
      return PLAIN;
    } else if (JSON.holdsTranscripts(input, options)) {
      return JSON;
    }
    Choice sure =
        options.purpose().wantsHypotheses() ? choose(input) : new Choice(PLAIN, Match.NONE);
    // Lines of numbers may be transcripts in word ids, so only binary data is surely a lattice.
    if (sure.match == Match.LATTICES && FirstLines.raw(input).isEmpty()) {
      return sure.format;
    }
    OtherFiles.refuseAsText(input);
    for (FileFormat format : OF_TRANSCRIPTS) {
      if (format.holdsTranscripts(input, options)) {
        return format;
      }
    }
    if (sure.match == Match.HYPOTHESES && !OF_TRANSCRIPTS.contains(sure.format)) {
      return sure.format;
    }
    return LINES.holdsTranscripts(input, options) ? LINES : PLAIN;
  }

  private static Choice choose(ByteInput input) {
    Choice best = new Choice(ALL.get(0), Match.NONE);
    for (int i = 0; i < ALL.size() && best.match != Match.LATTICES; i++) {
      Match match = ALL.get(i).recognize(input);
      best = match.compareTo(best.match) > 0 ? new Choice(ALL.get(i), match) : best;
    }
    return best;
  }
}
