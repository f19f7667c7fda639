package io.relattice.internal.json;

import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;

/**
 * Reads {@code "conf": 0,5} as {@code "conf": 0.5}. Vosk writes that under many locales, and it is
 * never valid JSON, where a name would have to follow the comma.
 */
final class DecimalPoints extends Reader {
  private enum State {
    OTHER,
    STRING,
    ESCAPE,
    AFTER_COLON,
    DIGITS
  }

  private final PushbackReader text;
  private State carried = State.OTHER;

  DecimalPoints(Reader text) {
    this.text = new PushbackReader(text);
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = text.read(buffer, offset, length);
    State state = carried;
    for (int at = offset, end = offset + count; at < end; at++) {
      char c = buffer[at];
      if (state == State.STRING) {
        state = c == '"' ? State.OTHER : c == '\\' ? State.ESCAPE : state;
      } else if (state == State.ESCAPE || c == '"') {
        state = State.STRING;
      } else if (c == ':' || (state == State.AFTER_COLON && (c <= ' ' || c == '-'))) {
        state = State.AFTER_COLON;
      } else if (state != State.OTHER && isDigit(c)) {
        state = State.DIGITS;
      } else {
        if (state == State.DIGITS && c == ',' && isDigit(at + 1 < end ? buffer[at + 1] : peek())) {
          buffer[at] = '.';
        }
        state = State.OTHER;
      }
    }
    carried = state;
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private int peek() throws IOException {
    int next = text.read();
    if (next >= 0) {
      text.unread(next);
    }
    return next;
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }
}
