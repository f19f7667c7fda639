package io.relattice.internal.report;

import io.relattice.internal.numerics.Decimals;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Draws curves as inline SVG. */
final class Chart {
  private static final int LEFT = 64;
  private static final int RIGHT = 464;
  private static final int TOP = 10;
  private static final int BOTTOM = 220;
  private static final int MOST_MARKED_POINTS = 30;
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5195", "#777777");

  /** A range that ends on round numbers, and the pixels that it spans. */
  private record Axis(double low, double step, int steps, int fromPixel, int toPixel) {
    static Axis over(DoubleStream values, int fromPixel, int toPixel) {
      double[] all = values.sorted().toArray();
      double least = all[0];
      double span = Math.max(all[all.length - 1] - least, 1e-6 * Math.abs(least));
      double rough = (all[all.length - 1] == least ? Math.max(1, Math.abs(least) / 10) : span) / 5;
      if (Arrays.stream(all).allMatch(value -> value == Math.rint(value))) {
        rough = Math.max(1, rough);
      }
      double power = Math.pow(10, Math.floor(Math.log10(rough)));
      double step =
          power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
      double low = Math.floor(least / step) * step;
      return new Axis(
          low, step, (int) Math.max(1, Math.ceil((least + span - low) / step)), fromPixel, toPixel);
    }

    String pixel(double value) {
      return Decimals.fixed(fromPixel + (toPixel - fromPixel) * (value - low) / (step * steps), 1);
    }

    double tick(int index) {
      return low + index * step;
    }

    String label(int index) {
      return Decimals.fixed(
          tick(index), (int) Math.min(8, Math.max(0, -Math.floor(Math.log10(step)))));
    }
  }

  private Chart() {}

  static void write(String name, List<CurvePoint> points, Html html) {
    Axis x = Axis.over(points.stream().mapToDouble(CurvePoint::x), LEFT, RIGHT);
    Axis y = Axis.over(points.stream().mapToDouble(CurvePoint::y), BOTTOM, TOP);
    // Series may be trained side by side, so the order in which they first report is no order.
    Map<String, List<CurvePoint>> curves =
        points.stream()
            .sorted(Comparator.comparingDouble(CurvePoint::x))
            .collect(Collectors.groupingBy(CurvePoint::series, TreeMap::new, Collectors.toList()));
    html.raw("<figure>")
        .element("figcaption", name)
        .raw("<svg viewBox=\"0 0 490 245\" role=\"img\">");
    writeGrid(x, y, html);
    int index = 0;
    for (List<CurvePoint> curve : curves.values()) {
      writeCurve(curve, x, y, COLOURS.get(index++ % COLOURS.size()), html);
    }
    html.raw("</svg><div class=\"legend\">");
    index = 0;
    for (String series : curves.keySet()) {
      html.element(
          "span style=\"border-color:" + COLOURS.get(index++ % COLOURS.size()) + "\"", series);
    }
    html.raw("</div></figure>\n");
  }

  private static void writeGrid(Axis x, Axis y, Html html) {
    for (int i = 0; i <= y.steps; i++) {
      String pixel = y.pixel(y.tick(i));
      html.raw("<path class=\"grid\" d=\"M" + LEFT + " " + pixel + "H" + RIGHT + "\"/>")
          .element(
              "text x=\"" + (LEFT - 8) + "\" y=\"" + pixel + "\" dy=\"4\" text-anchor=\"end\"",
              y.label(i));
    }
    for (int i = 0; i <= x.steps; i++) {
      html.element(
          "text x=\""
              + x.pixel(x.tick(i))
              + "\" y=\""
              + (BOTTOM + 18)
              + "\" text-anchor=\"middle\"",
          x.label(i));
    }
  }

  private static void writeCurve(List<CurvePoint> curve, Axis x, Axis y, String colour, Html html) {
    String coordinates =
        curve.stream()
            .map(point -> x.pixel(point.x()) + "," + y.pixel(point.y()))
            .collect(Collectors.joining(" "));
    html.raw(
        "<polyline fill=\"none\" stroke-width=\"2\" stroke=\""
            + colour
            + "\" points=\""
            + coordinates
            + "\"/>");
    if (curve.size() <= MOST_MARKED_POINTS) {
      curve.forEach(
          point ->
              html.raw(
                  "<circle r=\"3\" fill=\""
                      + colour
                      + "\" cx=\""
                      + x.pixel(point.x())
                      + "\" cy=\""
                      + y.pixel(point.y())
                      + "\"/>"));
    }
  }
}
