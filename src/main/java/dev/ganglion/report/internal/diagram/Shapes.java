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

  private Shapes() {}

  static Size size(Node node) {
    double name = SKETCH_ROOM + width(node.label(), NAME_SIZE) * 1.1;
    return new Size(Math.max(name, width(node.detail(), NOTE_SIZE)) + 20, node.isMany() ? 54 : 50);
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
    if ("fijlrtI .,:-'".indexOf(character) >= 0) {
      return 0.34;
    }
    if (character >= 0x2000 || "mwMW%@".indexOf(character) >= 0) {
      return character >= 0x2e80 ? 1.25 : 0.95;
    }
    return character < 0x80 && !Character.isUpperCase(character) ? 0.58 : 0.76;
  }

  static String population(Node node, Box box) {
    double x = box.x() + box.width() / 2;
    double peek = node.isMany() ? 4 : 0; // Several neurons are a stack of cards.
    Box front = new Box(box.x(), box.y() + peek, box.width(), box.height() - peek);
    double y = front.y() + front.height() / 2;
    double left = x - (SKETCH_ROOM + width(node.label(), NAME_SIZE) * 1.05) / 2;
    Box behind = new Box(box.x() + 4, box.y(), box.width() - 8, box.height());
    return (node.isMany() ? rectangle(behind, 8, node.kind().fill, GREY, 1) : "")
        + body(node.kind().fill, front, node.isOutput())
        + sketch(node.kind(), left, y - 14)
        + text(node.label(), left + SKETCH_ROOM, y - 2, NAME_SIZE, " font-weight=\"bold\"")
        + note(node.detail(), x, y + 16);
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
  static String line(List<Point> points, boolean downwards, Stroke stroke) {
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
    return "<path class=\"line\" d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%s\"%s/>"
        .formatted(path, stroke.influence().colour, stroke.width(), stroke.dashes());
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
