package io.relattice.internal.tokenizer;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An object of a JSON file that is read whole. A member that is null counts as absent. */
public final class JsonFile {
  private final Path file;
  private final Map<?, ?> members;

  private JsonFile(Path file, Map<?, ?> members) {
    this.file = file;
    this.members = members;
  }

  /** The file's outermost object. */
  public static JsonFile read(Path file) {
    try (JsonParser parser =
        JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)

            // Python writes them.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build()
            .createParser(file.toFile())) {
      if (parser.nextToken() == JsonToken.START_OBJECT
          && value(parser) instanceof Map<?, ?> members) {
        return new JsonFile(file, members);
      }
      throw new RelatticeException(file + ": expected a JSON object");
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
      throw new RelatticeException(
          file + line + ": is not whole, valid JSON; copy or export the model again", e);
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  public Optional<String> text(String name) {
    return member(name, String.class, "a string");
  }

  String requiredText(String name) {
    return text(name).orElseThrow(() -> expected(name, "a string"));
  }

  public boolean flag(String name, boolean otherwise) {
    return member(name, Boolean.class, "true or false").orElse(otherwise);
  }

  /** A whole number, or the first of a list of them. */
  public Optional<Integer> integer(String name) {
    return members.get(name) instanceof List<?> list
        ? list.stream().findFirst().map(first -> cast(first, Integer.class, name, "whole numbers"))
        : member(name, Integer.class, "a whole number");
  }

  public Optional<JsonFile> object(String name) {
    return member(name, Map.class, "an object").map(object -> new JsonFile(file, object));
  }

  JsonFile requiredObject(String name) {
    return object(name).orElseThrow(() -> expected(name, "an object"));
  }

  /** Strings, numbers, lists and maps; empty if the member is absent. */
  public List<?> list(String name) {
    return members.get(name) == null
        ? List.of()
        : cast(members.get(name), List.class, name, "a list");
  }

  List<JsonFile> objects(String name) {
    return list(name).stream()
        .map(item -> new JsonFile(file, cast(item, Map.class, name, "a list of objects")))
        .toList();
  }

  /** This object as a table of token ids. */
  Object2IntOpenHashMap<String> ids() {
    Object2IntOpenHashMap<String> ids = new Object2IntOpenHashMap<>(members.size());
    ids.defaultReturnValue(Tokenizer.NO_TOKEN);
    members.forEach(
        (token, id) ->
            ids.put((String) token, (int) cast(id, Integer.class, (String) token, "a token id")));
    return ids;
  }

  public RelatticeException error(String problem) {
    return new RelatticeException(file + ": " + problem);
  }

  /** The error for a part of a tokenizer whose type is not implemented. */
  RelatticeException unsupported(String part, String supported) {
    return error(
        "the "
            + part
            + " "
            + Failures.quote(text("type").orElse(""))
            + " is not supported; expected "
            + supported);
  }

  private <T> Optional<T> member(String name, Class<T> type, String what) {
    return Optional.ofNullable(members.get(name)).map(value -> cast(value, type, name, what));
  }

  private <T> T cast(@Nullable Object value, Class<T> type, String name, String what) {
    if (value == null || !type.isInstance(value)) {
      throw expected(name, what);
    }
    return type.cast(value);
  }

  private RelatticeException expected(String name, String what) {
    return error("expected " + what + " for " + Failures.quote(name));
  }

  private static @Nullable Object value(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        Map<String, @Nullable Object> object = new HashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
          String name = parser.currentName();
          parser.nextToken();
          object.put(name, value(parser));
        }
        yield object;
      }
      case START_ARRAY -> {
        List<Object> list = new ArrayList<>(2);
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          Optional.ofNullable(value(parser)).ifPresent(list::add);
        }
        yield list;
      }
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getNumberValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> null;
    };
  }
}
