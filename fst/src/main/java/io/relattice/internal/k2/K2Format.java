package io.relattice.internal.k2;

import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import java.util.regex.Matcher;

/**
 * The text of k2's FSAs. It looks like OpenFst's, but its weights are scores, where higher is
 * better. What gives it away is the label -1 on the arcs into its one final state, and those come
 * last.
 */
public final class K2Format implements FileFormat {
  private static final int SNIFFED_BYTES = 1 << 10;
  private static final int LOOK_AHEAD_BYTES = 1 << 26;
  private static final String ID_LINE = "\\s*+[^\\x00- ]++\\h*+\\R";

  @Override
  public String name() {
    return "k2";
  }

  @Override
  public Match recognize(ByteInput input) {
    String head = input.headText(SNIFFED_BYTES);
    Matcher id = Patterns.of(ID_LINE).matcher(head);
    return head.startsWith("k2.Fsa") || arcsAreK2(input, id.lookingAt() ? id.end() : 0)
        ? Match.LATTICES
        : Match.NONE;
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new K2Reader(input, options);
  }

  /** Looks through lines of numbers for the label -1, or a bracket after the label. */
  private static boolean arcsAreK2(ByteInput input, int from) {
    int fields = 0;
    int previous = ' ';
    for (int ahead = from; ahead < LOOK_AHEAD_BYTES; ahead++) {
      int next = input.peek(ahead);
      if (next < 0 || next == '\n' || next == '\r') {
        if (next < 0 || fields == 1 || fields == 2) {
          return false;
        }
        fields = 0;
      } else if (next > ' ') {
        fields += previous <= ' ' ? 1 : 0;
        if (fields == 3 && previous <= ' ' && next == '-') {
          return input.peek(ahead + 1) == '1' && input.peek(ahead + 2) <= ' ';
        } else if (fields > 3 && next == '[') {
          return input.peek(ahead + 1) <= '9' || input.peek(ahead + 1) == ']';
        } else if ((fields <= 3 ? "0123456789" : "0123456789.-+einf").indexOf(next) < 0) {
          return false;
        }
      }
      previous = next;
    }
    return false;
  }
}
