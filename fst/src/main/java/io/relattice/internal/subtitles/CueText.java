package io.relattice.internal.subtitles;

import io.relattice.internal.format.SpokenText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parts what is said in the cues of one file from their markup and the names of their speakers. */
final class CueText {
  /** What one speaker says in a cue. */
  record Turn(String speaker, SpokenText text) {}

  /** Stands before or inside a word that would be taken for markup. It shows as nothing. */
  private static final String WORD_JOINER = "\u2060";

  private static final Pattern LIKE_MARKUP =
      Pattern.compile(
          "(?<=<)(?=[\\p{Alnum}/])|(?<=\\{)(?=\\\\)|(?<=--)(?=>)|(?<![^"
              + " ])(?=[-–—]|>>|\\[(?i:speaker))");

  // Only these, since a word such as <unk> is text.
  private static final String TAG =
      "<rt[^>]*>[^<]*</rt>|</?(?i:[biusc]|font|ruby|lang|span)(?:[.\\h][^>]*)?>|</v>|<[\\d:.]+>|\\{\\\\[^}]*}";
  private static final String VOICE = "<v(?:\\.[^\\h>]*)?\\h+(?<voice>[^>]*)>";
  // WhisperX's label, and the dash or arrows that mark another speaker, at the start of a line.
  private static final String LABEL =
      "^(?:<[biu]>|\\{\\\\[^}]*})*(?:\\[(?<label>(?i:speaker)[^\\]]*)]:?|(?<change>[-–—](?=\\h|\\p{Lu}|$)|>>+|(?:&gt;){2,}))";
  private static final Pattern MARKUP = Pattern.compile(LABEL + "|" + VOICE + "|" + TAG);
  private static final Pattern REFERENCE =
      Pattern.compile(WORD_JOINER + "|&(#\\d{1,6}|#[xX]\\p{XDigit}{1,5}|\\w+);");
  private static final Map<String, String> NAMED_REFERENCES =
      Map.of(
          "amp", "&", "lt", "<", "gt", ">", "quot", "\"", "apos", "'", "nbsp", "\u00a0", "lrm", "",
          "rlm", "");

  /** Starts the name of a speaker whom only a dash marks. */
  static final String UNNAMED = "speaker ";

  private String speaker = "";
  private int unnamedSpeakers;

  /** The text as a cue must have it, so that no player takes any of it for markup. */
  static String escape(String text, boolean isWebVtt) {
    return LIKE_MARKUP
        .matcher(
            isWebVtt ? text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;") : text)
        .replaceAll(WORD_JOINER);
  }

  /**
   * Call it for each cue in turn: a speaker goes on until another is marked.
   *
   * @param startOf where a line's text starts in the file
   */
  List<Turn> turnsOf(Cue cue, ToIntFunction<Cue.Line> startOf) {
    List<Turn> turns = new ArrayList<>();
    SpokenText said = new SpokenText(0);
    for (Cue.Line line : cue.lines()) {
      String text = line.text();
      int start = startOf.applyAsInt(line);
      int at = 0;
      for (Matcher markup = MARKUP.matcher(text); markup.find(); at = markup.end()) {
        add(text.substring(at, markup.start()), start + at, cue, said);
        String named =
            markup.group("voice") != null ? markup.group("voice") : markup.group("label");
        if (named != null || markup.group("change") != null) {
          endTurn(said, turns);
          said = new SpokenText(0);
          speaker = named != null ? named.strip() : UNNAMED + ++unnamedSpeakers;
        }
      }
      add(text.substring(at), start + at, cue, said);
      said.endLine(start + text.length());
    }
    endTurn(said, turns);
    return turns;
  }

  private static void add(String text, int start, Cue cue, SpokenText said) {
    int at = 0;
    for (Matcher reference = REFERENCE.matcher(text); reference.find(); ) {
      if (cue.isWebVtt() || reference.group(1) == null) {
        said.add(text.substring(at, reference.start()), start + at);
        said.addEscaped(
            reference.group(1) == null ? "" : resolve(reference),
            start + reference.start(),
            start + reference.end());
        at = reference.end();
      }
    }
    said.add(text.substring(at), start + at);
  }

  private void endTurn(SpokenText said, List<Turn> turns) {
    if (!said.toString().isBlank()) {
      turns.add(new Turn(speaker, said));
    }
  }

  private static String resolve(MatchResult reference) {
    String name = reference.group(1);
    if (!name.startsWith("#")) {
      return NAMED_REFERENCES.getOrDefault(name, reference.group());
    }
    boolean hexadecimal = !Character.isDigit(name.charAt(1));
    return Character.toString(
        Integer.parseInt(name.substring(hexadecimal ? 2 : 1), hexadecimal ? 16 : 10));
  }
}
