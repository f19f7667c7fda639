package io.relattice.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Encodings;
import io.relattice.internal.io.Limits;
import io.relattice.internal.log.Failures;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Jackson's streaming parser, with our limits and errors. Values are read as {@code Map}, {@code
 * List}, {@code String}, {@code Boolean}, {@link JsonNumber} and null.
 */
final class JsonInput {
  private static final int SNIFFED_BYTES = 512;
  // Python writes NaN and -Infinity. Keys are utterance ids as often as names, so none is kept.
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.JSON_DEPTH)
                  .maxStringLength(Limits.LINE_BYTES)
                  .maxNameLength(Limits.STRING_BYTES)
                  .build())
          .build();

  private static final Pattern WHISPER_CPP =
      Pattern.compile("\"systeminfo\"|\"transcription\"\\s*:\\s*\\[");

  private final ByteInput input;
  private final JsonParser parser;
  private final @Nullable JsonSource source;
  private int values;

  /**
   * @param source if there is one, it is read instead of the input, and learns where each value is
   */
  JsonInput(ByteInput input, @Nullable JsonSource source) {
    this.input = input;
    this.source = source;
    CharsetDecoder decoder = input.encoding().newDecoder();
    if (WHISPER_CPP.matcher(input.headText(SNIFFED_BYTES)).find()) {
      // whisper.cpp writes tokens that end in the middle of a character.
      decoder.onMalformedInput(CodingErrorAction.REPLACE);
    }
    try {
      parser =
          FACTORY.createParser(
              new DecimalPoints(
                  source == null
                      ? new InputStreamReader(input.asStream(), decoder)
                      : new StringReader(source.text())));
    } catch (IOException e) {
      throw Failures.reading(input.name(), e);
    }
  }

  /** Moves to the next token; null at the end. */
  @Nullable JsonToken next() {
    try {
      return parser.nextToken();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The text of the current token. */
  String text() {
    try {
      return parser.getText();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The value that starts at the current token. */
  @Nullable Object value() {
    values = 0;
    return read();
  }

  /** With {@link #endValue}, goes around a value that the caller reads token by token. */
  void startValue() {
    if (source != null) {
      source.open((int) parser.currentTokenLocation().getCharOffset());
    }
  }

  @Nullable Object endValue(@Nullable Object value) {
    return source == null
        ? value
        : source.close(value, (int) parser.currentLocation().getCharOffset());
  }

  long lineNumber() {
    return parser.currentTokenLocation().getLineNr();
  }

  private @Nullable Object read() {
    startValue();
    return endValue(parse());
  }

  private @Nullable Object parse() {
    if (++values > Limits.JSON_RECORD_VALUES) {
      throw error("one record has more than the limit of " + Limits.JSON_RECORD_VALUES + " values");
    }
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        while (next() == JsonToken.FIELD_NAME) {
          String name = text();
          next();
          members.put(name, read());
        }
        yield members;
      }
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (next() != JsonToken.END_ARRAY) {
          items.add(read());
        }
        yield items;
      }
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> new JsonNumber(text());
      case VALUE_TRUE -> true;
      case VALUE_FALSE -> false;
      case VALUE_NULL -> null;
      default -> text();
    };
  }

  private RelatticeException failure(IOException cause) {
    if (cause instanceof CharacterCodingException) {
      // The decoder reads ahead of the parser.
      return input.errorAt(
          "line " + parser.currentLocation().getLineNr() + " or later",
          Encodings.mismatch(input.encoding()));
    } else if (!(cause instanceof JsonProcessingException problem)) {
      return Failures.reading(input.name(), cause);
    } else {
      // Jackson goes on to name its own settings and sources.
      String reason =
          problem
              .getOriginalMessage()
              .replaceFirst(
                  "(?s)(, from `| \\(for | \\(start marker|: enable `| \\(not recognized|\\R).*",
                  "");
      if (cause instanceof StreamConstraintsException) {
        return error("the JSON passes a limit: " + reason + ")");
      }
      return error(
          cause instanceof JsonEOFException || reason.startsWith("Unexpected end-of-input")
              ? "the file is truncated: it ends in the middle of the JSON"
              : "expected JSON: " + reason.replaceAll("\\p{Cntrl}", "?"));
    }
  }

  private RelatticeException error(String message) {
    return input.errorAt(
        "line "
            + parser.currentLocation().getLineNr()
            + ", column "
            + parser.currentLocation().getColumnNr(),
        message);
  }
}
