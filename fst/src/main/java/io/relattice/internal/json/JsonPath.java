package io.relattice.internal.json;

import io.relattice.internal.words.Labels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a value is: names and array indexes between dots, as in {@code results.0.text}. {@code a|b}
 * is the first that is there, {@code .} the value itself, {@code *} the first item that has the
 * rest, and {@code hyp_*} the members whose names start so, in the order of their numbers. {@code
 * -1} is the last item, and {@code []} any array.
 */
final class JsonPath {
  static final JsonPath NOWHERE = new JsonPath("");

  static final Comparator<String> BY_NUMBER =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  private final String text;
  private final String[][] choices;

  JsonPath(String text) {
    this.text = text;
    choices =
        Stream.of(text.split("\\|", -1))
            .filter(choice -> !choice.isEmpty())
            .map(choice -> choice.equals(".") ? new String[0] : choice.split("\\.", -1))
            .toArray(String[][]::new);
  }

  /** Null if nothing is there. */
  @Nullable Object in(@Nullable Object value) {
    return in(value, found -> true);
  }

  /** Each choice as a path of its own. */
  List<JsonPath> choices() {
    return Stream.of(choices)
        .map(steps -> new JsonPath(steps.length == 0 ? "." : String.join(".", steps)))
        .toList();
  }

  /** The first that is there and is wanted. */
  @Nullable Object in(@Nullable Object value, Predicate<Object> isWanted) {
    for (String[] steps : choices) {
      Object found = follow(value, steps, 0);
      if (found != null && isWanted.test(found)) {
        return found;
      }
    }
    return null;
  }

  /** All that is there, where {@code *} is every item that is wanted. */
  List<Object> all(@Nullable Object value, Predicate<Object> isWanted) {
    List<Object> found = new ArrayList<>();
    for (String[] steps : choices) {
      collect(value, steps, 0, isWanted, found);
    }
    return found;
  }

  /** Whether it leads into the member with this name. */
  boolean startsAt(String name) {
    for (String[] steps : choices) {
      if (steps.length > 0 && (steps[0].equals(name) || isPrefixOf(steps[0], name))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public String toString() {
    return text;
  }

  private static void collect(
      @Nullable Object value,
      String[] steps,
      int from,
      Predicate<Object> isWanted,
      List<Object> found) {
    if (value == null) {
      return;
    } else if (from == steps.length) {
      found.add(value);
    } else if (value instanceof List<?> items && steps[from].equals("*")) {
      for (Object item : items) {
        if (item != null && isWanted.test(item)) {
          collect(item, steps, from + 1, isWanted, found);
        }
      }
    } else {
      collect(follow(value, new String[] {steps[from]}, 0), steps, from + 1, isWanted, found);
    }
  }

  private static @Nullable Object follow(@Nullable Object value, String[] steps, int from) {
    if (from == steps.length) {
      return value;
    }
    String step = steps[from];
    if (value instanceof Map<?, ?> members) {
      return follow(
          step.endsWith("*") ? matching(members, step) : members.get(step), steps, from + 1);
    } else if (value instanceof List<?> items && step.equals("*")) {
      for (Object item : items) {
        Object found = follow(item, steps, from + 1);
        if (found != null) {
          return found;
        }
      }
    } else if (value instanceof List && step.equals("[]")) {
      return value;
    } else if (value instanceof List<?> items) {
      int index = step.equals("-1") ? items.size() - 1 : Labels.parse(step);
      return index >= 0 && index < items.size() ? follow(items.get(index), steps, from + 1) : null;
    }
    return null;
  }

  private static @Nullable List<?> matching(Map<?, ?> members, String pattern) {
    List<?> found =
        members.keySet().stream()
            .map(String::valueOf)
            .filter(name -> isPrefixOf(pattern, name))
            .sorted(BY_NUMBER)
            .map(members::get)
            .toList();
    return found.isEmpty() ? null : found;
  }

  private static boolean isPrefixOf(String pattern, String name) {
    return pattern.endsWith("*") && name.regionMatches(0, pattern, 0, pattern.length() - 1);
  }
}
