package dev.ganglion.report.internal.page;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.internal.JsonValues;
import java.util.Locale;

/**
 * How a series is drawn.
 *
 * @param name its entry in the key; it has none if this is empty
 * @param size the width of a line or the radius of a symbol, in pixels
 */
public record Mark(String name, Shape shape, String colour, double size, double opacity) {
  public enum Shape {
    LINE,
    DASHED,
    AREA,
    DOT,
    RING,
    CROSS
  }

  public static Mark line(String colour) {
    return new Mark("", Shape.LINE, colour, 2, 1);
  }

  public static Mark dashed(String colour) {
    return new Mark("", Shape.DASHED, colour, 1.5, 1);
  }

  public static Mark area(String colour) {
    return new Mark("", Shape.AREA, colour, 0, 1);
  }

  public static Mark dots(String colour) {
    return new Mark("", Shape.DOT, colour, 3, 1);
  }

  public static Mark rings(String colour) {
    return new Mark("", Shape.RING, colour, 7, 1);
  }

  public static Mark crosses(String colour) {
    return new Mark("", Shape.CROSS, colour, 4, 1);
  }

  public Mark named(String newName) {
    return new Mark(newName, shape, colour, size, opacity);
  }

  public Mark sized(double newSize) {
    return new Mark(name, shape, colour, newSize, opacity);
  }

  public Mark faded(double newOpacity) {
    return new Mark(name, shape, colour, size, newOpacity);
  }

  public ObjectNode json() {
    return JsonValues.object()
        .put("name", Formats.shorten(name, 40))
        .put("shape", shape.name().toLowerCase(Locale.ROOT))
        .put("colour", colour)
        .put("size", size)
        .put("opacity", opacity);
  }
}
