package dev.ganglion.report;

import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.Reproduction.Case;
import dev.ganglion.metrics.Curve;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Plots;
import dev.ganglion.report.internal.page.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What several methods did on the same signals, and the figures that compare them. As in the paper,
 * one good and one poor run of the first method are followed through all figures.
 */
final class MethodFigures {
  private static final int CURVES = 10;
  private static final int MOST_CURVE_POINTS = 500;
  private static final int LINKED = 100;

  private final List<Case> cases;
  final Case good;
  final Case poor;

  MethodFigures(List<Case> cases, ToDoubleFunction<Outcome> merit) {
    this.cases = cases;
    String first = methods().get(0);
    List<Case> ranked =
        cases.stream()
            .sorted(Comparator.comparingDouble(c -> merit.applyAsDouble(c.outcome(first))))
            .toList();
    good = ranked.get(ranked.size() * 9 / 10);
    poor = ranked.get(ranked.size() / 10);
  }

  List<String> methods() {
    return List.copyOf(cases.get(0).outcomes().keySet());
  }

  double[] values(String method, ToDoubleFunction<Outcome> measure) {
    return cases.stream().map(signal -> signal.outcome(method)).mapToDouble(measure).toArray();
  }

  /** One dot a signal, with the good and the poor run marked. */
  Figure scatter(Figure figure, ToDoubleFunction<Case> x, ToDoubleFunction<Case> y) {
    return figure
        .add(
            Mark.dots(Palette.INK).faded(0.4),
            Points.of(Points.sample(cases, Plots.MOST_DOTS), x, y))
        .add(Mark.dots(Palette.BLUE).sized(5), Points.of(List.of(good), x, y))
        .add(Mark.dots(Palette.RED).sized(5), Points.of(List.of(poor), x, y));
  }

  /** A measure over time, for some of the signals. */
  Figure curves(String title, Axis axis, String method, Function<Outcome, Curve> measure) {
    Figure figure = new Figure(title, Axis.whole("sample"), axis);
    Function<Case, Points> curve = signal -> points(measure.apply(signal.outcome(method)));
    for (Case signal : Points.sample(cases, CURVES)) {
      figure.add(Mark.line(Palette.GREY).sized(1).faded(0.7), curve.apply(signal));
    }
    figure.add(Mark.line(Palette.BLUE), curve.apply(good));
    figure.add(Mark.line(Palette.RED), curve.apply(poor));
    boolean empty = curve.apply(good).all().size() < 2;
    return empty ? figure.caption("These signals are too short for a curve.") : figure;
  }

  private static Points points(Curve curve) {
    IntStream shown = Points.spread(curve.values().size(), MOST_CURVE_POINTS);
    return Points.of(shown, k -> (double) k * curve.step(), curve.values()::get);
  }

  private List<String> upwards() {
    return methods().stream().sorted(Comparator.comparing(m -> -methods().indexOf(m))).toList();
  }

  /** The distribution of each method's scores, with thin lines that join those of one signal. */
  Figure scores(boolean linked) {
    List<String> upwards = upwards();
    Figure figure = new Figure("Scores of all signals", Axis.SCORE, Axis.categories("", upwards));
    Function<Case, Points> across =
        signal -> Points.of(upwards, m -> signal.outcome(m).score(), upwards::indexOf);
    Points medians = new Points();
    for (int row = 0; row < upwards.size(); row++) {
      double[] scores = values(upwards.get(row), Outcome::score);
      figure.add(Mark.area("#56b4e9").faded(0.45), Plots.violin(scores, row, 0.42));
      double median = Plots.quantile(scores, 0.5);
      medians.segment(median, row - 0.3, median, row + 0.3);
    }
    for (Case signal : Points.sample(cases, LINKED)) {
      if (linked) {
        figure.add(Mark.line(Palette.GREY).sized(1).faded(0.22), across.apply(signal));
      }
      figure.add(Mark.dots(Palette.INK).sized(2).faded(0.4), across.apply(signal));
    }
    if (linked) {
      figure.add(Mark.line(Palette.BLUE).named("a good run"), across.apply(good));
      figure.add(Mark.line(Palette.RED).named("a poor run"), across.apply(poor));
    }
    figure.add(Mark.line(Palette.INK).sized(3).named("median"), medians);
    return figure.size(1, 60 + 54 * upwards.size());
  }

  /** Every method's scores against every other's, with their histograms on the diagonal. */
  Figure matrix() {
    List<String> methods = methods();
    int count = methods.size();
    List<String> numbers = methods.stream().map(m -> "" + (methods.indexOf(m) + 1)).toList();
    List<String> upwards = upwards().stream().map(m -> m + " " + (methods.indexOf(m) + 1)).toList();
    Points frames = new Points();
    Points dots = new Points();
    Figure figure =
        new Figure(
            "Each against each", Axis.categories("method", numbers), Axis.categories("", upwards));
    for (int row = 0; row < count; row++) {
      double y = count - 1.0 - row;
      for (int x = 0; x < count; x++) {
        frames.rectangle(inCell(x, 0.5), inCell(y, 0.5), inCell(x, 1), inCell(y, 1));
        if (x != row) {
          frames.segment(inCell(x, 0.5), inCell(y, 0.5), inCell(x, 1), inCell(y, 1));
          for (Case signal : Points.sample(cases, 2 * LINKED)) {
            dots.add(
                inCell(x, signal.outcome(methods.get(x)).score()),
                inCell(y, signal.outcome(methods.get(row)).score()));
          }
        }
      }
      int[] counts = Plots.counts(values(methods.get(row), Outcome::score), 0.5, 1, 10);
      double unit = 0.85 / Arrays.stream(counts).max().orElse(1);
      figure.add(
          Mark.area(Palette.ORANGE),
          Plots.bars(counts, inCell(row, 0.5), inCell(row, 1), inCell(y, 0.5), unit));
    }
    return figure
        .add(Mark.line(Palette.GREY).sized(0.7), frames)
        .add(Mark.dots(Palette.BLUE).sized(1.7).faded(0.6), dots)
        .caption(
            "Every cell spans scores from 0.5 to 1. A dot above its diagonal is a signal on which"
                + " the row's method did better than the column's. Orange: the row's histogram.")
        .size(1, 60 + 96 * count);
  }

  private static double inCell(double centre, double score) {
    return centre + 1.8 * (score - 0.75);
  }
}
