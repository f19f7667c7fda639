package io.relattice.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.commons.io.IOUtils;

/** Builds markup. Tags and attributes are the caller's constants; all text is escaped. */
final class Html {
  private final StringBuilder markup = new StringBuilder();

  /** The start of a page that needs no other file and no script. */
  static Html page(String title) {
    return new Html()
        .raw(
            "<!DOCTYPE html>\n"
                + "<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\""
                + " content=\"width=device-width, initial-scale=1\"><meta"
                + " http-equiv=\"Content-Security-Policy\" content=\"default-src 'none';"
                + " style-src 'unsafe-inline'\">")
        .element("title", title)
        .raw("<style>" + styleSheet() + "</style></head>\n<body>")
        .element("h1", title);
  }

  String endPage() {
    return raw("</body></html>\n").toString();
  }

  private static String styleSheet() {
    try {
      return IOUtils.toString(requireNonNull(Html.class.getResource("report.css")), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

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
