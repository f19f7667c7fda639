package io.relattice.internal.io;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.util.Arrays;
import java.util.Optional;

/**
 * The text of a file, with what it takes to store another text in just the same way. A byte that is
 * no text of the encoding stands in it as a lone surrogate, and is stored again as it was.
 */
public record StoredText(String text, Charset encoding, boolean hasByteOrderMark) {
  private static final String MARK = "\uFEFF";
  private static final char FIRST_ESCAPE = 0xdc00;

  /** Finds the encoding as {@link ByteInput} does. The bytes must not be compressed. */
  public static StoredText of(byte[] bytes, Charset unlessUnicode) {
    Charset encoding;
    try (ByteInput raw = ByteInput.raw("", new ByteArrayInputStream(bytes), 0, unlessUnicode);
        ByteInput decoded = ByteInput.of("", new ByteArrayInputStream(bytes), unlessUnicode)) {
      encoding = Encodings.wide(raw).orElse(decoded.encoding());
    }
    CharsetDecoder decoder = encoding.newDecoder();
    ByteBuffer input = ByteBuffer.wrap(bytes);
    CharBuffer letters = CharBuffer.allocate(bytes.length + 1);
    while (decoder.decode(input, letters, true).isError()) {
      letters.put((char) (FIRST_ESCAPE + (input.get() & 0xff)));
    }
    String text = letters.flip().toString();
    return new StoredText(
        text.startsWith(MARK) ? text.substring(1) : text, encoding, text.startsWith(MARK));
  }

  /** Empty if the encoding lacks one of its letters. */
  public Optional<byte[]> store(String other) {
    CharsetEncoder encoder = encoding.newEncoder();
    CharBuffer letters = CharBuffer.wrap((hasByteOrderMark ? MARK : "") + other);
    ByteBuffer bytes =
        ByteBuffer.allocate(
            (int)
                Math.min(
                    Integer.MAX_VALUE - 8,
                    (long) Math.ceil(encoder.maxBytesPerChar()) * letters.length() + 8));
    while (encoder.encode(letters, bytes, true).isError()) {
      int escaped = letters.get() - FIRST_ESCAPE;
      if (escaped < 0 || escaped > 0xff) {
        return Optional.empty();
      }
      bytes.put((byte) escaped);
    }
    encoder.flush(bytes);
    return Optional.of(Arrays.copyOf(bytes.array(), bytes.position()));
  }
}
