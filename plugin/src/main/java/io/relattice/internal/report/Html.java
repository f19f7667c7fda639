package io.relattice.internal.report;

import java.util.List;

/** Builds markup. Tags and attributes are the caller's constants; all text is escaped. */
final class Html {
  private final StringBuilder markup = new StringBuilder();

  /** Markup that holds nothing of the user's. */
  Html raw(String trusted) {
    markup.append(trusted);
    return this;
  }

  Html text(String text) {
    text.codePoints()
        .forEach(
            c -> {
              if (c == '<' || c == '>' || c == '&' || c == '"' || c == '\'') {
                markup.append("&#").append(c).append(';');
              } else {
                markup.appendCodePoint(Character.isISOControl(c) ? 0xfffd : c);
              }
            });
    return this;
  }

  /** An element with text in it; {@code tag} may carry attributes. */
  Html element(String tag, String text) {
    int space = tag.indexOf(' ');
    return raw("<" + tag + ">")
        .text(text)
        .raw("</" + (space < 0 ? tag : tag.substring(0, space)) + ">");
  }

  /** A table whose last {@code numberColumns} columns are aligned as numbers. */
  Html table(List<String> headings, int numberColumns, List<List<String>> rows) {
    raw("<table class=\"data\">");
    row("th", headings, numberColumns);
    rows.forEach(cells -> row("td", cells, numberColumns));
    return raw("</table>\n");
  }

  private void row(String tag, List<String> cells, int numberColumns) {
    raw("<tr>");
    for (int i = 0; i < cells.size(); i++) {
      element(i < cells.size() - numberColumns ? tag : tag + " class=\"number\"", cells.get(i));
    }
    raw("</tr>\n");
  }

  @Override
  public String toString() {
    return markup.toString();
  }
}
