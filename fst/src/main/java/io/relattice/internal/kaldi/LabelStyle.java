package io.relattice.internal.kaldi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.openfst.FstTextReader;
import io.relattice.lattice.Vocabulary;
import java.io.ByteArrayInputStream;

/** Whether a text lattice has word ids or words. One arc cannot tell, since "4" may be a word. */
enum LabelStyle {
  UNDECIDED,
  IDS,
  WORDS;

  private static final int LOOK_AHEAD_BYTES = 1 << 18;

  /** Decides from the arcs that lie ahead, without consuming them. */
  static LabelStyle of(ByteInput input, Vocabulary words) {
    byte[] head = input.head(LOOK_AHEAD_BYTES);
    int length = 0;
    while (length < head.length && head[length] != 0) {
      length++;
    }
    LineReader line =
        new LineReader(ByteInput.raw("", new ByteArrayInputStream(head, 0, length), 0, ISO_8859_1));
    int arcs = 0;
    int spelled = 0;
    while (line.next() && (line.isTerminated() || length < LOOK_AHEAD_BYTES)) {
      if (line.fieldCount() >= 3) {
        arcs++;
        if (line.naturalOrMinusOne(wordField(line)) < 0) {
          spelled++;
          if (words.idOf(line.field(wordField(line))) != Vocabulary.ABSENT) {
            return WORDS;
          }
        }
      }
    }
    return arcs == 0 ? UNDECIDED : spelled * FstTextReader.RAREST_SPELLED > arcs ? WORDS : IDS;
  }

  /** Which field of an arc's line holds its word: 2 in a CompactLattice, 3 in a Lattice. */
  static int wordField(LineReader line) {
    if (line.fieldCount() != 4) {
      return line.fieldCount() == 3 ? 2 : 3;
    }
    for (int at = line.start(3); at < line.end(3); at++) {
      if (line.bytes()[at] == ',' || line.bytes()[at] == '.') {
        int first = line.bytes()[line.start(3)];
        boolean wordLike =
            line.naturalOrMinusOne(2) >= 0 && line.bytes()[at] == '.' && (first < 0 || first > '9');
        return wordLike ? 3 : 2;
      }
    }
    return 3;
  }
}
