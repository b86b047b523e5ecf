package dev.ganglion.report;

import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.Reproduction.Group;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Page;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Plots;
import dev.ganglion.report.internal.page.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The figures on whether one process of a pair is mislabelled more often than the other. */
final class AsymmetryFigures {
  private static final int BINS = 31;

  /** The median absolute value of a standard normal variable. */
  private static final double NORMAL_MEDIAN_SIZE = 0.6745;

  private static final Map<String, String> TRAITS =
      Map.of(
          "complexReal", "real part of the complex pole",
          "complexImaginary", "imaginary part of the complex pole",
          "realPole", "real pole",
          "deviation", "standard deviation",
          "smallestPole", "size of the smallest pole",
          "largestPole", "size of the largest pole");

  private AsymmetryFigures() {}

  static void add(Page page, List<Group> allPairs, List<String> methods) {
    List<Group> pairs = Points.sample(allPairs, Plots.MOST_DOTS);
    for (String method : methods) {
      List<double[]> runs =
          pairs.stream()
              .map(pair -> pair.outcomes(method).stream().mapToDouble(Outcome::asymmetry).toArray())
              .toList();
      List<Figure> figures = new ArrayList<>(List.of(ordered(runs), distribution(runs)));
      if (method.equals(methods.get(0))) {
        double[] medians = runs.stream().mapToDouble(each -> Plots.quantile(each, 0.5)).toArray();
        Set<String> traits = pairs.get(0).properties().keySet();
        traits.forEach(name -> figures.add(trait(name, pairs, medians)));
      }
      page.section(method).figures(figures);
    }
  }

  private static Figure ordered(List<double[]> runs) {
    List<double[]> sorted =
        runs.stream().sorted(Comparator.comparing(each -> Plots.quantile(each, 0.5))).toList();
    Points ranges = new Points();
    Points oneSign = new Points();
    Points bothSigns = new Points();
    for (int k = 0; k < sorted.size(); k++) {
      double low = Plots.quantile(sorted.get(k), 0);
      double high = Plots.quantile(sorted.get(k), 1);
      ranges.segment(k + 1, low, k + 1, high);
      (low * high > 0 ? oneSign : bothSigns).add(k + 1, Plots.quantile(sorted.get(k), 0.5));
    }
    Axis order = Axis.whole("pair of processes, by median");
    return new Figure("Median and range", order, Axis.linear("asymmetry"))
        .add(Mark.line(Palette.GREY).sized(1), ranges)
        .add(Mark.dots(Palette.RED).named("one sign in all runs"), oneSign)
        .add(Mark.dots(Palette.BLUE).named("both signs"), bothSigns)
        .size(2, 320);
  }

  private static Figure distribution(List<double[]> runs) {
    double[] all = Plots.finite(runs.stream().flatMapToDouble(Arrays::stream).toArray());
    double[] sizes = Arrays.stream(all).map(Math::abs).toArray();
    double edge = Plots.quantile(sizes, 1);
    double deviation = Plots.quantile(sizes, 0.5) / NORMAL_MEDIAN_SIZE;
    int[] counts = Plots.counts(all, -edge, edge, BINS);
    IntToDoubleFunction height = k -> counts[BINS / 2] * Plots.gaussian(edge * k / 100 / deviation);
    Points bell = Points.of(IntStream.rangeClosed(-100, 100), k -> edge * k / 100, height);
    return new Figure(
            "All runs", Axis.linear("asymmetry"), Axis.whole("runs").between(0, Double.NaN))
        .add(Mark.area(Palette.GREY), Plots.bars(counts, -edge, edge, 0, 1))
        .add(Mark.line(Palette.BLUE).named("Gaussian that matches the peak"), bell)
        .size(2, 320);
  }

  private static Figure trait(String name, List<Group> pairs, double[] medians) {
    IntToDoubleFunction differences = k -> pairs.get(k).properties().getOrDefault(name, Double.NaN);
    Points dots = Points.of(IntStream.range(0, pairs.size()), differences, k -> medians[k]);
    Axis difference = Axis.linear("process 0 minus process 1");
    return new Figure(
            "By " + TRAITS.getOrDefault(name, name), difference, Axis.linear("median asymmetry"))
        .add(Mark.dots(Palette.INK).faded(0.5), dots)
        .size(3, 240);
  }
}
