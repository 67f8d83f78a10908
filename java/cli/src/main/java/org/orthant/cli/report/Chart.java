package org.orthant.cli.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.cli.report.Svg.Point;

/** A picture with two axes and a legend, drawn in the data's own units. */
final class Chart {
  private static final double LEFT = 84;
  private static final double TOP = 30;
  private static final double WIDTH = 620;
  private static final double LEGEND = 220;
  private static final double BOTTOM = 46;
  private static final int MOST_POINTS = 600;
  private static final int MOST_DOTS = 60;

  private final Axis x;
  private final Axis y;
  private final double height;
  private final Svg svg;
  private int legendLines;

  Chart(Axis x, Axis y, double height) {
    this.x = x;
    this.y = y;
    this.height = height;
    svg = new Svg(LEFT + WIDTH + LEGEND, TOP + height + BOTTOM, y.title() + " by " + x.title());
    for (double mark : x.marks()) {
      Point foot = pixel(new Point(mark, y.low()));
      svg.line("grid", foot, new Point(foot.x(), TOP));
      svg.text("faint middle", new Point(foot.x(), foot.y() + 14), Markup.number(mark, 8));
    }
    for (double mark : y.marks()) {
      Point start = pixel(new Point(x.low(), mark));
      svg.line("grid", start, new Point(LEFT + WIDTH, start.y()));
      svg.text("faint end", new Point(LEFT - 8, start.y()), Markup.number(mark, 8));
    }
    svg.text("middle", new Point(LEFT + WIDTH / 2, TOP + height + 34), x.title(), 60);
    svg.text("", new Point(LEFT, 12), y.title(), 60);
  }

  /** Draws a line through a bounded number of the points, evenly spaced and with both ends. */
  void line(String style, List<Point> points) {
    svg.line("line " + style, thinned(points));
  }

  /** Shades what lies between two lines. */
  void band(String style, List<Point> lower, List<Point> upper) {
    List<Point> outline = new ArrayList<>(thinned(upper));
    Collections.reverse(outline);
    outline.addAll(thinned(lower));
    svg.polygon("band " + style, outline);
  }

  private List<Point> thinned(List<Point> points) {
    int count = Math.min(MOST_POINTS, points.size());
    return IntStream.range(0, count)
        .mapToObj(k -> points.get((int) ((long) k * (points.size() - 1) / Math.max(1, count - 1))))
        .map(this::pixel)
        .toList();
  }

  /** Marks each of a few points, or the last of many. */
  void dots(String style, List<Point> points) {
    int first = points.size() <= MOST_DOTS ? 0 : points.size() - 1;
    points.stream().skip(first).forEach(point -> svg.circle("solid " + style, pixel(point), 3.5));
  }

  void area(String style, List<Point> corners) {
    svg.polygon("area " + style, corners.stream().map(this::pixel).toList());
  }

  /** Fills the rectangle between its lower left and upper right corners. */
  void cell(String style, Point low, Point high, double opacity) {
    Point from = pixel(new Point(low.x(), high.y()));
    Point to = pixel(new Point(high.x(), low.y()));
    svg.rectangle("cell " + style, from, to.x() - from.x(), to.y() - from.y(), opacity);
  }

  void legend(String style, String text, double opacity) {
    double top = TOP + 20 * legendLines++;
    svg.rectangle("solid " + style, new Point(LEFT + WIDTH + 20, top), 12, 12, opacity);
    svg.text("", new Point(LEFT + WIDTH + 38, top + 6), text, 26);
  }

  Svg svg() {
    return svg;
  }

  private Point pixel(Point value) {
    return new Point(LEFT + WIDTH * x.share(value.x()), TOP + height * (1 - y.share(value.y())));
  }
}
