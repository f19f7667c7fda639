package io.relattice.internal.habits;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How references write what the recognizer writes otherwise, where that is no error of a word.
 *
 * <pre>
 * case HEARD WRITTEN | mark MARK WORD...
 * </pre>
 *
 * @param cases a word in the recognizer's letter case, and in that of the references
 * @param marks the {@linkplain Normalization#LOOSE loose} words that people say for a punctuation
 *     mark, and that mark
 */
public record WritingHabits(Map<String, String> cases, Map<List<String>, String> marks) {
  public static final WritingHabits NONE = new WritingHabits(Map.of(), Map.of());

  public boolean isEmpty() {
    return cases.isEmpty() && marks.isEmpty();
  }

  /** The tokens in the references' letter case. The first of a sentence keeps its capital. */
  public List<String> inCase(List<String> tokens) {
    List<String> written = new ArrayList<>(tokens);
    for (int i = 0; i < tokens.size(); i++) {
      String token = tokens.get(i);
      String form = cases.get(Punctuation.bare(token));
      boolean startsSentence = i == 0 || Punctuation.endsSentence(tokens.get(i - 1));
      if (form != null && (!startsSentence || form.codePoints().anyMatch(Character::isUpperCase))) {
        written.set(i, Punctuation.leading(token) + form + Punctuation.trailing(token));
      }
    }
    return written;
  }

  /** In a sentence, for a summary. Empty if there are none. */
  public String describe() {
    List<String> parts = new ArrayList<>();
    marks.entrySet().stream()
        .findFirst()
        .ifPresent(
            first ->
                parts.add(
                    Decimals.counted(marks.size(), "spoken punctuation mark")
                        + " (such as "
                        + Failures.quote(String.join(" ", first.getKey()))
                        + " for "
                        + Failures.quote(first.getValue())
                        + ")"));
    cases.values().stream()
        .findFirst()
        .ifPresent(
            first ->
                parts.add(
                    "the letter case of "
                        + Decimals.counted(cases.size(), "word")
                        + " (such as "
                        + Failures.quote(first)
                        + ")"));
    return isEmpty()
        ? ""
        : "It also writes " + String.join(" and ", parts) + " as the references do.\n";
  }

  public void write(ByteOutput output) {
    output.println(
        "# How the references write spoken punctuation and letter case. You can edit these lines.");
    marks.forEach((words, mark) -> output.println("mark " + mark + " " + String.join(" ", words)));
    cases.forEach((heard, written) -> output.println("case " + heard + " " + written));
  }

  public static WritingHabits read(ByteInput input) {
    WritingHabits habits = new WritingHabits(new LinkedHashMap<>(), new LinkedHashMap<>());
    for (LineReader line = new LineReader(input); line.nextNonBlank(); ) {
      List<String> said =
          line.fieldCount() < 3
              ? List.of()
              : line.fields(2).stream()
                  .flatMap(word -> Normalization.LOOSE.words(word).stream())
                  .toList();
      if (line.field(0).equals("case") && line.fieldCount() == 3) {
        habits.cases.put(line.field(1), line.field(2));
      } else if (line.field(0).equals("mark") && !said.isEmpty()) {
        habits.marks.put(said, line.field(1));
      } else if (!line.field(0).startsWith("#")) {
        throw line.error(
            "expected case HEARD WRITTEN or mark MARK WORD..., found "
                + Failures.quote(line.line()));
      }
    }
    return habits;
  }
}
