package io.relattice.internal.combine;

import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.Spaces;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How the words of a recording are written inside a sentence, in the manner of the recognizer that
 * gives the layout. That one must be added first.
 */
final class WordForms {
  private final Map<String, String> forms = new HashMap<>();
  private boolean hasCapitals;
  private boolean hasSmallLetters;
  private boolean hasLayout;

  void add(List<String> tokens, WordSplitter splitter) {
    String text =
        tokens.stream().filter(token -> !Punctuation.isTag(token)).collect(Collectors.joining());
    boolean capitals = !text.equals(text.toLowerCase(Locale.ROOT));
    boolean small = !text.equals(text.toUpperCase(Locale.ROOT));
    if (!hasLayout) {
      hasLayout = true;
      hasCapitals = capitals;
      hasSmallLetters = small;
    }
    for (int i = 0; i < tokens.size(); i++) {
      WordSplitter.Parts parts = splitter.of(tokens.get(i));
      boolean startsSentence = i == 0 || Punctuation.endsSentence(tokens.get(i - 1));
      for (int part = 0; capitals && small && part < parts.keys().size(); part++) {
        String form = parts.forms().get(part);
        if (part > 0 || !startsSentence || hasOwnCapitals(form)) {
          forms.putIfAbsent(parts.keys().get(part), inManner(form));
        }
      }
      if (parts.keys().size() > 1 && Spaces.unspacedWords(tokens.get(i)) == 0) {
        forms.putIfAbsent(String.join(" ", parts.keys()), joined(tokens.get(i), parts));
      }
    }
  }

  /** How another recognizer's word is written. */
  String of(Position.Option word) {
    String known = forms.get(word.key());
    return known != null ? known : inManner(word.form().toLowerCase(Locale.ROOT));
  }

  Map<String, String> byKey() {
    return forms;
  }

  private String joined(String token, WordSplitter.Parts parts) {
    String bare = Punctuation.bare(token);
    String first = parts.forms().get(0);
    return bare.startsWith(first)
        ? of(new Position.Option(parts.keys().get(0), first, 1))
            + inManner(bare.substring(first.length()))
        : inManner(bare);
  }

  private String inManner(String form) {
    return Punctuation.isTag(form) || (hasCapitals && hasSmallLetters)
        ? form
        : hasCapitals ? form.toUpperCase(Locale.ROOT) : form.toLowerCase(Locale.ROOT);
  }

  /** As "NASA", "iPhone" and "I'm" have, wherever they stand. */
  private static boolean hasOwnCapitals(String form) {
    return form.equals("I")
        || form.startsWith("I'")
        || form.codePoints().skip(1).anyMatch(Character::isUpperCase);
  }
}
