package dev.ganglion.report;

import dev.ganglion.signal.Arma;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** The poles of learned and true models, in the unit circle. */
final class Poles {
  private static final int CORNERS = 120;

  private Poles() {}

  /** Learned model k has colour k, and the true ones have those that {@code colours} gives. */
  static Figure figure(
      String title, List<Arma> learned, List<Arma> truth, IntUnaryOperator colours) {
    Figure figure = new Figure(title, Axis.linear("real part"), Axis.linear("imaginary part"));
    Points circle = new Points();
    for (int k = 0; k <= CORNERS; k++) {
      circle.add(Math.cos(2 * Math.PI * k / CORNERS), Math.sin(2 * Math.PI * k / CORNERS));
    }
    figure.add(Mark.line(Palette.GREY).sized(1), circle);
    for (int k = 0; k < truth.size(); k++) {
      figure.add(Mark.rings(Palette.of(colours.applyAsInt(k))).sized(9), of(truth.get(k)));
    }
    for (int k = 0; k < learned.size(); k++) {
      figure.add(Mark.crosses(Palette.of(k)), of(learned.get(k)));
    }
    if (!truth.isEmpty()) {
      figure.key(Mark.crosses(Palette.INK).named("learned"));
      figure.key(Mark.rings(Palette.INK).named("true"));
    }
    return figure.withEqualUnits().size(Width.HALF, 400);
  }

  private static Points of(Arma model) {
    return Points.of(model.poles(), Arma.Root::real, Arma.Root::imaginary);
  }
}
