package dev.ganglion.report;

import dev.ganglion.signal.Arma;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The poles of learned and true models, in the unit circle. */
final class Poles {
  private static final int CORNERS = 120;

  private Poles() {}

  /** A model, and the number of its colour. */
  record Model(List<Double> coefficients, List<Arma.Root> poles, int colour) {}

  static List<Model> coloured(List<Arma> processes, IntUnaryOperator colours) {
    return IntStream.range(0, processes.size())
        .mapToObj(
            k ->
                new Model(
                    Arrays.stream(processes.get(k).ar()).boxed().toList(),
                    processes.get(k).poles(),
                    colours.applyAsInt(k)))
        .toList();
  }

  static Figure figure(String title, List<Model> learned, List<Model> truth) {
    Figure figure = new Figure(title, Axis.linear("real part"), Axis.linear("imaginary part"));
    Points circle = new Points();
    for (int k = 0; k <= CORNERS; k++) {
      circle.add(Math.cos(2 * Math.PI * k / CORNERS), Math.sin(2 * Math.PI * k / CORNERS));
    }
    figure.add(Mark.line(Palette.GREY).sized(1), circle);
    return mark(figure, learned, truth, Poles::of).withEqualUnits();
  }

  /** Marks some points of each model: rings for true models, and crosses for learned ones. */
  static Figure mark(
      Figure figure, List<Model> learned, List<Model> truth, Function<Model, Points> points) {
    truth.forEach(m -> figure.add(Mark.rings(Palette.of(m.colour())).sized(9), points.apply(m)));
    learned.forEach(m -> figure.add(Mark.crosses(Palette.of(m.colour())), points.apply(m)));
    if (!truth.isEmpty()) {
      figure.key(Mark.crosses(Palette.INK).named("learned"));
      figure.key(Mark.rings(Palette.INK).named("true"));
    }
    return figure.size(Width.HALF, 400);
  }

  private static Points of(Model model) {
    return Points.of(model.poles(), Arma.Root::real, Arma.Root::imaginary);
  }
}
