package io.relattice.internal.picture;

import io.relattice.internal.io.ByteOutput;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.BitSet;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Draws a picture as a standalone SVG file, without fonts or scripts from elsewhere. */
public final class SvgWriter {
  static final String BEST_COLOR = "#c2410c";
  static final double BEND = 34;

  private static final String COLOR = "#64748b";
  private static final double MARGIN = 30;
  private static final double CAPTION_HEIGHT = 34;
  private static final double ROW_HEIGHT = 36;
  private static final double RADIUS = 12;
  private static final double LETTER_WIDTH = 8;
  private static final double DIGIT_WIDTH = 6;
  private static final int FIRST_WIDE_LETTER = 0x2e80;
  private static final Pattern SIZE = Pattern.compile("width=\"(\\d+)\" height=\"(\\d+)\"");

  private final Picture picture;
  private final Lattice lattice;
  private final Layout layout;
  private final int topRow;
  private final StringBuilder svg = new StringBuilder();

  private SvgWriter(Picture picture) {
    this.picture = picture;
    lattice = picture.lattice();
    layout =
        new Layout(
            picture,
            arc ->
                2 * BEND
                    - 10
                    + textWidth(picture.word(arc))
                    + DIGIT_WIDTH * picture.cost(arc).length());
    topRow = rows().min().orElse(0);
  }

  public static void write(Picture picture, ByteOutput output) {
    output.print(new SvgWriter(picture).draw());
  }

  /** Puts drawings of this class one below the other. */
  public static String stack(List<String> drawings) {
    if (drawings.size() == 1) {
      return drawings.get(0);
    }
    StringBuilder body = new StringBuilder();
    long width = 1;
    long height = 0;
    for (String drawing : drawings) {
      MatchResult size = SIZE.matcher(drawing).results().findFirst().orElseThrow();
      body.append("<g transform=\"translate(0 " + height + ")\">\n" + drawing + "</g>\n");
      width = Math.max(width, Long.parseLong(size.group(1)));
      height += Long.parseLong(size.group(2));
    }
    return document(width, height, body);
  }

  private static String document(long width, long height, CharSequence body) {
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\""
        + width
        + "\" height=\""
        + height
        + "\" viewBox=\"0 0 "
        + width
        + " "
        + height
        + "\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\""
        + " text-anchor=\"middle\">\n"
        + "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        + body
        + "</svg>\n";
  }

  private String draw() {
    svg.append(
        "<text x=\"12\" y=\"20\" text-anchor=\"start\" fill=\"#334155\">"
            + escape(picture.caption())
            + "</text>\n");
    IntStream.range(0, lattice.arcCount())
        .filter(arc -> !picture.bestArcs().get(arc))
        .forEach(this::drawArc);
    IntStream.range(0, lattice.arcCount()).filter(picture.bestArcs()::get).forEach(this::drawArc);
    IntStream.range(0, lattice.arcCount()).forEach(this::drawLabel);
    BitSet bestStates = picture.bestStates();
    IntStream.range(0, lattice.stateCount())
        .forEach(state -> drawState(state, bestStates.get(state)));
    double right =
        IntStream.range(0, lattice.stateCount())
                .mapToDouble(state -> x(state) + DIGIT_WIDTH * picture.finalCost(state).length())
                .max()
                .orElse(0)
            + MARGIN;
    return document(
        Math.round(Math.max(right, textWidth(picture.caption()))),
        Math.round(y(rows().max().orElse(0)) + MARGIN),
        svg);
  }

  private void drawArc(int arc) {
    int source = layout.source(arc);
    int target = lattice.target(arc);
    double level = y(layout.arcRow(arc));
    double from = y(layout.row(source));
    double to = y(layout.row(target));
    double left = x(source);
    double right = x(target);
    boolean best = picture.bestArcs().get(arc);
    svg.append(
        "<path d=\"M"
            + point(left, from)
            + "C"
            + point(left + 0.9 * BEND, from)
            + " "
            + point(left + 0.4 * BEND, level)
            + " "
            + point(left + BEND, level));
    svg.append(
        "L"
            + point(right - BEND, level)
            + "C"
            + point(right - 0.4 * BEND, level)
            + " "
            + point(right - 0.9 * BEND, to)
            + " "
            + point(right, to));
    svg.append(
        "\" fill=\"none\" "
            + stroke(best)
            + (lattice.wordId(arc) == Vocabulary.EPSILON ? " stroke-dasharray=\"4 3\"" : "")
            + "/>\n");
  }

  private void drawLabel(int arc) {
    boolean best = picture.bestArcs().get(arc);
    svg.append(
        textAt((x(layout.source(arc)) + x(lattice.target(arc))) / 2, y(layout.arcRow(arc)) - 6));
    // The white edge keeps a word readable where another arc crosses it.
    svg.append(
        " stroke=\"white\" stroke-width=\"3\" paint-order=\"stroke\" fill=\""
            + (best ? BEST_COLOR + "\" font-weight=\"bold" : "#0f172a")
            + "\">"
            + escape(picture.word(arc)));
    svg.append(
        " <tspan font-size=\"10\" font-weight=\"normal\" fill=\""
            + COLOR
            + "\">"
            + picture.cost(arc)
            + "</tspan></text>\n");
  }

  private void drawState(int state, boolean best) {
    double x = x(state);
    double y = y(layout.row(state));
    if (lattice.isFinal(state)) {
      drawCircle(x, y, RADIUS + 3, picture.bestArcs().get(lattice.arcCount() + state));
    }
    drawCircle(x, y, RADIUS, best);
    svg.append(
        textAt(x, y + 3)
            + " font-size=\"9\" fill=\"#334155\">"
            + picture.name(state)
            + "</text>\n");
    if (!picture.finalCost(state).isEmpty()) {
      svg.append(
          textAt(x + RADIUS, y + 2 * RADIUS)
              + " text-anchor=\"start\""
              + " font-size=\"10\" fill=\""
              + COLOR
              + "\">"
              + picture.finalCost(state)
              + "</text>\n");
    }
  }

  private void drawCircle(double x, double y, double radius, boolean best) {
    svg.append(
        "<circle cx=\""
            + Math.round(x)
            + "\" cy=\""
            + Math.round(y)
            + "\" r=\""
            + Math.round(radius)
            + "\" fill=\"white\" "
            + stroke(best)
            + "/>\n");
  }

  private IntStream rows() {
    return IntStream.range(0, lattice.arcCount()).map(layout::arcRow);
  }

  private double x(int state) {
    return MARGIN + layout.x(state);
  }

  private double y(int row) {
    return CAPTION_HEIGHT + MARGIN / 2 + ROW_HEIGHT * (row - topRow);
  }

  private static String stroke(boolean best) {
    return "stroke=\"" + (best ? BEST_COLOR + "\" stroke-width=\"2" : COLOR) + "\"";
  }

  private static String textAt(double x, double y) {
    return "<text x=\"" + Math.round(x) + "\" y=\"" + Math.round(y) + "\"";
  }

  private static String point(double x, double y) {
    return Math.round(x) + "," + Math.round(y);
  }

  /** A generous guess, since the viewer chooses the font. */
  private static double textWidth(String text) {
    return LETTER_WIDTH
        * text.codePoints()
            .mapToDouble(c -> c >= FIRST_WIDE_LETTER ? 1.75 : Character.isUpperCase(c) ? 1.25 : 1)
            .sum();
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
