package io.relattice.internal.format;

import io.relattice.internal.io.ByteInput;
import java.util.List;
import java.util.Optional;

/**
 * A kind of file that is given by mistake.
 *
 * @param start a pattern of its first bytes
 * @param remedy what to do to get a recognizer's output
 */
public record FileKind(String start, String name, String remedy) {
  private static final int SNIFFED_BYTES = 1 << 12;
  public static final String READABLE =
      "give lattices (Kaldi, OpenFst, k2, HTK, Sphinx, PLF), a recognizer's JSON, an n-best table"
          + " with a header, CTM, subtitles, plain text, or lines of 'id words'";
  public static final String AS_CTC =
      "if that is the output of a CTC model, give its tokens with --tokens";

  // How a zip of NumPy's arrays starts, and how a pickle does.
  public static final String NPZ = "PK\\x03\\x04(?s:.{26})[^\\x00]*?\\.npy";
  public static final String PICKLE = "PK\\x03\\x04(?s:.*)data\\.pkl|\\x80[\\x02-\\x05]";

  private static final String RECOGNIZE = "run a recognizer on it, and give what that writes";
  private static final String UNPACK = "unpack it, and give the directory";
  private static final String AS_JSON = "have the recognizer write JSON";

  private static final List<FileKind> KINDS =
      List.of(
          new FileKind(
              "RIFF|fLaC|OggS|ID3[\\x00-\\x04]|NIST_1A|(?s:....)ftyp|\\xff[\\xf2\\xf3\\xfb]",
              "audio",
              RECOGNIZE),
          new FileKind(
              PICKLE,
              "a file of PyTorch or pickle",
              "write k2's FSAs as text with k2.to_str, or hypotheses as JSON"),
          new FileKind(
              "PK\\x03\\x04(?s:.*)(Content_Types|opendocument|xl/)",
              "a spreadsheet or document",
              "save it as CSV or text"),
          new FileKind("\\x93NUMPY|" + NPZ, "a file of NumPy", AS_CTC),
          new FileKind("\\S+ \\x00B[FD]M ", "Kaldi's matrices", AS_CTC),
          new FileKind("PK\\x03\\x04", "a zip archive", UNPACK),
          new FileKind("(?s:.{257})ustar", "a tar archive", UNPACK),
          new FileKind(
              "PAR1|ARROW1|\\x89HDF", "a data set in binary", "export it as JSON Lines or CSV"),
          new FileKind(
              "%PDF|\\x89PNG|\\xff\\xd8\\xff|GIF8|digraph\\s.*\\{",
              "a picture or document", READABLE),
          new FileKind(
              "version https://git-lfs", "a Git LFS pointer", "fetch the file with 'git lfs pull'"),
          new FileKind(
              "\\s*<(\\?xml|!(?i:doctype)|(?i:html)|svg|\\w+( [\\w:]+=|>\\s*<))",
              "XML or HTML",
              READABLE),
          new FileKind(
              "start\\tend\\ttext|start,end,(speaker,)?text",
              "Whisper's table of segments",
              AS_JSON),
          new FileKind("\\s*[\\[{]+\\s*'", "data printed by Python", "write it with json.dump"),
          new FileKind(
              "(name\\h.*\\R)?version 2\\R(name\\h.*\\R)?initial\\h|name\\h.*\\Rnodes \\d",
              "a word lattice of SRILM",
              "convert it with lattice-tool -write-htk"),
          new FileKind("File type = \"ooTextFile", "a Praat TextGrid", READABLE),
          new FileKind(
              "#!MLF!#",
              "an HTK label file",
              "it serves as references; for lattices, run HVite with -z"),
          new FileKind(
              "(;;.*\\R)*+\\S+\\h+\\S+\\h+\\S+\\h+\\d+\\.\\d+\\h+\\d+\\.\\d+\\s",
              "an stm file",
              "it serves as references, after --refs"),
          new FileKind(
              "\\S+\\h+\\S+\\h+\\d+\\.\\d+\\h+\\d+\\.\\d+\\h*\\R", "Kaldi's segments", READABLE),
          new FileKind("\\s*\\S+\\h+\\[\\h*(\\R|[-\\d])", "Kaldi's features or posteriors", AS_CTC),
          new FileKind(
              "\\S+\\h+(\\S+\\.(wav|flac|sph|mp3)|.*\\b(sox|sph2pipe|ffmpeg|flac)\\b.*\\|)\\h*(\\R|\\z)",
              "a list of audio files",
              RECOGNIZE),
          new FileKind("\\s*<eps(ilon)?>\\h+0\\h*\\R", "a symbol table", "give it to --words"));

  public static Optional<FileKind> of(ByteInput input) {
    String head = input.headText(SNIFFED_BYTES);
    return KINDS.stream()
        .filter(kind -> Patterns.of(kind.start).matcher(head).lookingAt())
        .findFirst();
  }
}
