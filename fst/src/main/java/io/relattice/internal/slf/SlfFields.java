package io.relattice.internal.slf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The {@code name=value} pairs of a line. As in HTK, a value may be quoted, a backslash makes the
 * next character plain, and a backslash with three octal digits is a byte.
 */
final class SlfFields {
  // HTK writes these paths bare, spaces and all.
  private static final Set<String> PATH_FIELDS = Set.of("UTTERANCE", "lmname", "vocab", "hmms");

  private final LineReader line;
  private final Charset encoding;
  private int at;
  private int end;
  private String name = "";
  private int valueStart;
  private int valueEnd;
  private boolean apostrophesQuote;

  /** {@code encoding} applies to octal bytes that are not UTF-8. */
  SlfFields(LineReader line, Charset encoding) {
    this.line = line;
    this.encoding = encoding;
  }

  /** Goes to before the first pair of the current line. */
  void rewind(boolean apostrophesQuote) {
    this.apostrophesQuote = apostrophesQuote;
    at = line.start(0);
    end = line.end(line.fieldCount() - 1);
  }

  /** Moves to the next pair; false at the end of the line, or at a comment. */
  boolean next() {
    byte[] text = line.bytes();
    while (at < end && isSpace(text[at])) {
      at++;
    }
    if (at == end || text[at] == '#') {
      return false;
    }
    int nameStart = at;
    while (at < end && text[at] != '=' && !isSpace(text[at])) {
      at++;
    }
    name = new String(text, nameStart, at - nameStart, UTF_8);
    if (at == end || text[at] != '=') {
      throw line.error("expected name=value, as in HTK lattices, found " + Failures.quote(name));
    }
    at++;
    findValue(text);
    return true;
  }

  String name() {
    return name;
  }

  /** Whether the value has an escape, which marks it as meant to the letter. */
  boolean isEscaped() {
    for (int i = valueStart; i < valueEnd; i++) {
      if (line.bytes()[i] == '\\') {
        return true;
      }
    }
    return false;
  }

  boolean isQuoted() {
    return at > valueEnd;
  }

  /** A quoted value as it stands, for a word such as 'n'. */
  String withQuotes() {
    return new String(line.bytes(), valueStart - 1, valueEnd - valueStart + 2, UTF_8);
  }

  String text() {
    if (!isEscaped()) {
      return raw();
    }
    byte[] text = line.bytes();
    ByteBuffer bytes = ByteBuffer.allocate(valueEnd - valueStart);
    for (int i = valueStart; i < valueEnd; i++) {
      if (text[i] != '\\' || i + 1 == valueEnd) {
        bytes.put(text[i]);
      } else if (i + 3 < valueEnd
          && isOctal(text[i + 1])
          && isOctal(text[i + 2])
          && isOctal(text[i + 3])) {
        bytes.put((byte) (64 * (text[i + 1] - '0') + 8 * (text[i + 2] - '0') + text[i + 3] - '0'));
        i += 3;
      } else {
        bytes.put(text[++i]);
      }
    }
    bytes.flip();
    return decode(bytes, UTF_8)
        .or(() -> decode(bytes, encoding))
        .orElseThrow(
            () ->
                line.error(
                    "the escapes in "
                        + Failures.quote(raw())
                        + " are not "
                        + encoding.name()
                        + "; name their encoding with --encoding, such as --encoding"
                        + " windows-1252"));
  }

  int natural() {
    int value = Decimals.parseNatural(line.bytes(), valueStart, valueEnd);
    if (value < 0) {
      throw expected("a whole number from 0");
    }
    return value;
  }

  /** A number, or minus infinity, which is the logarithm of 0. */
  double logarithm() {
    double value = Decimals.parse(line.bytes(), valueStart, valueEnd);
    if (!(value < Double.POSITIVE_INFINITY)) {
      throw expected("a number");
    }
    return value;
  }

  double number() {
    double value = logarithm();
    if (Double.isInfinite(value)) {
      throw expected("a finite number");
    }
    return value;
  }

  double notNegative() {
    double value = number();
    if (value < 0) {
      throw expected("a number from 0");
    }
    return value;
  }

  RelatticeException expected(String what) {
    return line.error("expected " + what + " after " + name + "=, found " + Failures.quote(raw()));
  }

  private String raw() {
    return new String(line.bytes(), valueStart, valueEnd - valueStart, UTF_8);
  }

  /** Many writers leave words such as 'em bare, so a quote that is never closed is a letter. */
  private void findValue(byte[] text) {
    if (at < end && (text[at] == '"' || (text[at] == '\'' && apostrophesQuote))) {
      int close = at + 1;
      while (close < end && text[close] != text[at]) {
        close += text[close] == '\\' ? 2 : 1;
      }
      if (close < end && (close + 1 == end || isSpace(text[close + 1]))) {
        valueStart = at + 1;
        valueEnd = close;
        at = close + 1;
        return;
      }
    }
    valueStart = at;
    while (at < end && !isSpace(text[at])) {
      at += text[at] == '\\' && at + 1 < end ? 2 : 1;
    }
    if (name.equals("wdpenalty")) {
      // RASR leaves out the space before its next field.
      int next = new String(text, valueStart, at - valueStart, ISO_8859_1).indexOf("silpenalty=");
      at = next < 0 ? at : valueStart + next;
    } else if (PATH_FIELDS.contains(name)
        && IntStream.range(at, end).noneMatch(i -> text[i] == '=' || text[i] == '#')) {
      at = end;
    }
    valueEnd = at;
  }

  private static Optional<String> decode(ByteBuffer bytes, Charset charset) {
    try {
      return Optional.of(charset.newDecoder().decode(bytes.duplicate()).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static boolean isSpace(byte value) {
    return value >= 0 && value <= ' ';
  }

  private static boolean isOctal(byte value) {
    return value >= '0' && value <= '7';
  }
}
