package io.relattice.internal.subtitles;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parts what is said in the cues of one file from their markup and the names of their speakers. */
final class CueText {
  /** What one speaker says in a cue. */
  record Turn(String speaker, String text) {}

  // Only these, since a word such as <unk> is text.
  private static final String TAG =
      "<rt[^>]*>[^<]*</rt>|</?(?i:[biusc]|font|ruby|lang|span)(?:[.\\h][^>]*)?>|</v>|<[\\d:.]+>|\\{\\\\[^}]*}";
  private static final String VOICE = "<v(?:\\.[^\\h>]*)?\\h+(?<voice>[^>]*)>";
  // WhisperX's label, and the dash or arrows that mark another speaker, at the start of a line.
  private static final String LABEL =
      "^(?:<[biu]>)?(?:\\[(?<label>(?i:speaker)[^\\]]*)]:?|(?<change>[-–—](?=\\h|\\p{Lu})|>>+|(?:&gt;){2,}))";
  private static final Pattern MARKUP = Pattern.compile(LABEL + "|" + VOICE + "|" + TAG);
  private static final Pattern REFERENCE =
      Pattern.compile("&(#\\d{1,6}|#[xX]\\p{XDigit}{1,5}|\\w+);");
  private static final Map<String, String> NAMED_REFERENCES =
      Map.of(
          "amp", "&", "lt", "<", "gt", ">", "quot", "\"", "apos", "'", "nbsp", "\u00a0", "lrm", "",
          "rlm", "");

  private String speaker = "";
  private int unnamedSpeakers;

  /** Call it for each cue in turn: a speaker goes on until another is marked. */
  List<Turn> turnsOf(Cue cue) {
    List<Turn> turns = new ArrayList<>();
    StringBuilder said = new StringBuilder();
    for (String line : cue.lines()) {
      int at = 0;
      for (Matcher markup = MARKUP.matcher(line); markup.find(); at = markup.end()) {
        said.append(line, at, markup.start());
        String named =
            markup.group("voice") != null ? markup.group("voice") : markup.group("label");
        if (named != null || markup.group("change") != null) {
          endTurn(said, cue, turns);
          speaker = named != null ? named.strip() : "speaker " + ++unnamedSpeakers;
        }
      }
      said.append(line, at, line.length()).append(' ');
    }
    endTurn(said, cue, turns);
    return turns;
  }

  private void endTurn(StringBuilder said, Cue cue, List<Turn> turns) {
    String text = said.toString();
    if (!text.isBlank()) {
      turns.add(
          new Turn(
              speaker,
              cue.isWebVtt() ? REFERENCE.matcher(text).replaceAll(CueText::resolve) : text));
    }
    said.setLength(0);
  }

  private static String resolve(MatchResult reference) {
    String name = reference.group(1);
    if (!name.startsWith("#")) {
      return Matcher.quoteReplacement(NAMED_REFERENCES.getOrDefault(name, reference.group()));
    }
    boolean hexadecimal = !Character.isDigit(name.charAt(1));
    return Matcher.quoteReplacement(
        Character.toString(
            Integer.parseInt(name.substring(hexadecimal ? 2 : 1), hexadecimal ? 16 : 10)));
  }
}
