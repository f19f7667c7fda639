package io.relattice.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Recognizes how a file is encoded from its first bytes. */
public final class Encodings {
  private static final int PROBED_CHARS = 16;

  private Encodings() {}

  /** UTF-16 or UTF-32, if a byte-order mark or the zero bytes of ASCII characters show it. */
  public static Optional<Charset> wide(ByteInput input) {
    if (input.startsWith(0xff, 0xfe, 0, 0)) {
      return Optional.of(Charset.forName("UTF-32LE"));
    } else if (input.startsWith(0, 0, 0xfe, 0xff)) {
      return Optional.of(Charset.forName("UTF-32BE"));
    } else if (input.startsWith(0xff, 0xfe) || looksLikeUtf16(input, 0)) {
      return Optional.of(StandardCharsets.UTF_16LE);
    } else if (input.startsWith(0xfe, 0xff) || looksLikeUtf16(input, 1)) {
      return Optional.of(StandardCharsets.UTF_16BE);
    }
    return Optional.empty();
  }

  /** Whether the bytes hold characters beyond ASCII, and all of them in UTF-8. */
  static boolean showsUtf8(byte[] head) {
    CharBuffer chars = CharBuffer.allocate(head.length);
    ByteBuffer bytes = ByteBuffer.wrap(head);
    return !UTF_8.newDecoder().decode(bytes, chars, false).isError()
        && chars.position() < bytes.position();
  }

  /** What to say of text that is not in this encoding. */
  public static String mismatch(Charset encoding) {
    return "the text is not "
        + encoding.name()
        + "; name its encoding with --encoding, such as --encoding windows-1252";
  }

  /** Text in UTF-8 has no zero bytes, and none of the binary formats begins with these patterns. */
  private static boolean looksLikeUtf16(ByteInput input, int lowByte) {
    int ascii = 0;
    int chars = 0;
    for (; chars < PROBED_CHARS && input.peek(2 * chars + 1) >= 0; chars++) {
      int low = input.peek(2 * chars + lowByte);
      int high = input.peek(2 * chars + 1 - lowByte);
      if (high == 0 && low < ' ' && low != '\t' && low != '\n' && low != '\r') {
        return false;
      }
      ascii += high == 0 ? 1 : 0;
    }
    return chars >= 2 && 2 * ascii >= chars && ascii >= 2;
  }
}
