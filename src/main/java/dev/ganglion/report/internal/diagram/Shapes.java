package dev.ganglion.report.internal.diagram;

import dev.ganglion.report.internal.diagram.Graph.Link;
import dev.ganglion.report.internal.diagram.Graph.Node;
import dev.ganglion.report.internal.diagram.GraphLayout.Box;
import dev.ganglion.report.internal.diagram.GraphLayout.Point;
import dev.ganglion.report.internal.diagram.GraphLayout.Size;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Palette;
import java.util.List;

/**
 * The parts of a diagram as SVG, and the room that each needs. They carry attributes and no style
 * sheet, so that slide programs and editors show them as browsers do.
 */
final class Shapes {

  static final String PLASTIC_FILL = "#f6e0f0";
  static final String FRAME_FILL = "#f4f6f8";
  static final String GREY = "#57606a";

  private static final double NAME_SIZE = 16;
  private static final double LABEL_SIZE = 13;
  private static final double NOTE_SIZE = 11.5;
  private static final double NOTE_SPACING = 13;
  private static final double SKETCH_ROOM = 26;

  /** Several neurons are a stack of cards, of which the second shows by so much. */
  private static final double PEEK = 4;

  private Shapes() {}

  static Size size(Node node, boolean compact) {
    double name = nameWidth(node);
    double detail = width(node.detail(), NOTE_SIZE);
    double peek = node.isMany() ? PEEK : 0;
    return compact
        ? new Size(name + detail + 28, 28 + peek)
        : new Size(Math.max(name, detail) + 20, 50 + peek);
  }

  /** With its sketch, and in bold. */
  private static double nameWidth(Node node) {
    return SKETCH_ROOM + width(node.label(), NAME_SIZE) * 1.18;
  }

  static Size size(Link link) {
    double width = width(link.label(), LABEL_SIZE);
    for (String note : link.notes()) {
      width = Math.max(width, width(note, NOTE_SIZE));
    }
    return new Size(width + 12, 22 + NOTE_SPACING * link.notes().size());
  }

  /** A generous guess at the width of text in Helvetica, since no font can be measured here. */
  static double width(String text, double size) {
    return size * text.codePoints().mapToDouble(Shapes::width).sum();
  }

  private static double width(int character) {
    if ("fijlI .,:-'".indexOf(character) >= 0) {
      return 0.34;
    }
    if (character == 'r' || character == 't') {
      return 0.42;
    }
    if (character >= 0x2000 || "mwMW%@".indexOf(character) >= 0) {
      return character >= 0x2e80 ? 1.25 : 0.95;
    }
    return character < 0x80 && !Character.isUpperCase(character) ? 0.58 : 0.76;
  }

  static String population(Node node, Box box, boolean compact) {
    double peek = node.isMany() ? PEEK : 0;
    Box front = new Box(box.x(), box.y() + peek, box.width(), box.height() - peek);
    Box behind = new Box(box.x() + 4, box.y(), box.width() - 8, box.height());
    double beside = compact ? width(node.detail(), NOTE_SIZE) + 8 : 0;
    double x = box.x() + box.width() / 2;
    double left = x - (nameWidth(node) + beside) / 2;
    double y = front.y() + front.height() / 2 + (compact ? 5.5 : -2);
    return (node.isMany() ? rectangle(behind, 8, node.kind().fill, GREY, 1) : "")
        + body(node.kind().fill, front, node.isOutput())
        + sketch(node.kind(), left, y - 12)
        + text(node.label(), left + SKETCH_ROOM, y, NAME_SIZE, " font-weight=\"bold\"")
        + note(node.detail(), compact ? x + nameWidth(node) / 2 + 4 : x, compact ? y : y + 18);
  }

  static String body(String fill, Box box, boolean isOutput) {
    return rectangle(box, Math.min(8, box.height() / 4), fill, Palette.INK, isOutput ? 3 : 1.2);
  }

  static String sketch(NeuronKind kind, double x, double y) {
    return "<path d=\"%s\" transform=\"translate(%s)\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.4\"/>"
        .formatted(kind.sketch, pair(x, y), GREY);
  }

  static String label(Link link, Box box) {
    double x = box.x() + box.width() / 2;
    double y = box.y() + (box.height() - NOTE_SPACING * link.notes().size()) / 2 + 4.5;
    StringBuilder svg = new StringBuilder(tag(box, link.isPlastic()));
    svg.append(text(link.label(), x, y, LABEL_SIZE, " text-anchor=\"middle\""));
    for (String note : link.notes()) {
      y += NOTE_SPACING;
      svg.append(note(note, x, y));
    }
    return svg.toString();
  }

  /** The ground of a link's label. */
  static String tag(Box box, boolean isPlastic) {
    return isPlastic
        ? rectangle(box, 5, PLASTIC_FILL, Influence.MODULATORY.colour, 1.5)
        : rectangle(box, 5, "#ffffff", "#d0d7de", 1);
  }

  static String frame(Box box) {
    return rectangle(box, Math.min(12, box.height() / 4), FRAME_FILL, GREY, 1)
        .replace("/>", " stroke-dasharray=\"5 3\"/>");
  }

  /** A line through points, every second stretch of which is a bend. */
  private static String path(List<Point> points, boolean downwards) {
    StringBuilder path = new StringBuilder("M" + pair(points.get(0)));
    for (int k = 1; k < points.size(); k++) {
      Point from = points.get(k - 1);
      Point to = points.get(k);
      double x = (from.x() + to.x()) / 2;
      double y = (from.y() + to.y()) / 2;
      if (k % 2 == 1) {
        path.append('L');
      } else if (downwards) {
        path.append('C').append(pair(from.x(), y)).append(' ').append(pair(to.x(), y)).append(' ');
      } else {
        path.append('C').append(pair(x, from.y())).append(' ').append(pair(x, to.y())).append(' ');
      }
      path.append(pair(to));
    }
    return path.toString();
  }

  static String line(List<Point> points, boolean downwards, Stroke stroke) {
    return "<path class=\"line\" d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%s\"%s/>"
        .formatted(
            path(points, downwards), stroke.influence().colour, stroke.width(), stroke.dashes());
  }

  /** Joins the two halves of a link that has no label, and makes both easier to point at. */
  static String bridge(List<List<Point>> halves, boolean downwards, Stroke stroke) {
    List<Point> gap = List.of(halves.get(0).get(halves.get(0).size() - 1), halves.get(1).get(0));
    return line(gap, downwards, stroke)
        + "<path d=\"%s%s\" fill=\"none\" stroke=\"none\" stroke-width=\"12\" pointer-events=\"stroke\"/>"
            .formatted(path(halves.get(0), downwards), path(halves.get(1), downwards));
  }

  /** How a line is drawn. */
  record Stroke(Influence influence, boolean isPlastic, boolean isDelayed) {
    double width() {
      return isPlastic ? 3 : 1.5;
    }

    String dashes() {
      if (influence == Influence.MODULATORY) {
        return " stroke-dasharray=\"2 3\"";
      }
      return isDelayed ? " stroke-dasharray=\"7 3\"" : "";
    }
  }

  /** The head at the end of a line, which runs along the flow or against it. */
  static String head(List<Point> points, boolean downwards, Stroke stroke) {
    Point start = points.get(0);
    Point tip = points.get(points.size() - 1);
    int angle = downwards ? (tip.y() > start.y() ? 90 : 270) : (tip.x() > start.x() ? 0 : 180);
    return "<path d=\"%s\" transform=\"translate(%s) rotate(%s)\" fill=\"%s\"/>"
        .formatted(stroke.influence().head, pair(tip), angle, stroke.influence().colour);
  }

  static String text(String text, double x, double y, double size, String attributes) {
    return "<text x=\"%s\" y=\"%s\" font-size=\"%s\"%s>%s</text>"
        .formatted(round(x), round(y), size, attributes, Formats.xml(text));
  }

  private static String note(String text, double x, double y) {
    return text(text, x, y, NOTE_SIZE, " text-anchor=\"middle\" fill=\"" + GREY + "\"");
  }

  static String rectangle(Box box, double radius, String fill, String stroke, double strokeWidth) {
    return ("<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" rx=\"%s\""
            + " fill=\"%s\" stroke=\"%s\" stroke-width=\"%s\"/>")
        .formatted(
            round(box.x()),
            round(box.y()),
            round(box.width()),
            round(box.height()),
            radius,
            fill,
            stroke,
            strokeWidth);
  }

  private static String pair(Point point) {
    return pair(point.x(), point.y());
  }

  static String pair(double x, double y) {
    return round(x) + " " + round(y);
  }

  private static double round(double coordinate) {
    return Math.round(coordinate * 10) / 10.0;
  }
}
