package dev.ganglion.report;

import dev.ganglion.experiment.ParameterRange;
import dev.ganglion.experiment.SweepResult;
import dev.ganglion.experiment.SweepResult.Trial;
import dev.ganglion.experiment.internal.theory.MeasuredSweep;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Page;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Plots;
import dev.ganglion.report.internal.page.Points;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The page for a parameter search: its results against each parameter, and the best trials. */
public final class SweepReport {
  private static final int LISTED = 20;
  private static final int MOST_PARAMETERS = 24;
  private static final int MOST_PAIRED = 5;

  private static final int MOST_CURVES = 8;
  private static final int MOST_FIGURES = 48;

  /** A number that each trial gives. */
  private record Column(String name, ToDoubleFunction<Trial> value, DoubleFunction<String> format) {
    String show(Trial trial) {
      return format.apply(value.applyAsDouble(trial));
    }
  }

  private final SweepResult result;
  private final List<ParameterRange> ranges;
  private final List<Trial> best;
  private final List<Trial> others;

  private SweepReport(SweepResult result) {
    this.result = result;
    ranges = result.ranges().stream().limit(MOST_PARAMETERS).toList();
    List<Trial> trials = result.trials();
    int tenth = (trials.size() + 9) / 10;
    best = Points.sample(trials.subList(0, tenth), Plots.MOST_DOTS / 4);
    others = Points.sample(trials.subList(tenth, trials.size()), 2 * Plots.MOST_DOTS);
  }

  /** The page, in UTF-8. */
  public static byte[] html(SweepResult result, Invocation invocation) {
    SweepReport report = new SweepReport(result);
    List<Figure> figures = report.figures("Mean score", Axis.linear("mean score"), Trial::mean);
    String ranking = "their mean score.";
    if (result.ranking() == SweepResult.Ranking.SUCCESS) {
      ranking =
          "the fraction of runs that score at least " + Formats.number(result.threshold(), 4) + ".";
      Axis fraction = Axis.linear("fraction of runs").between(-0.04, 1.04);
      figures.addAll(report.figures("Successful runs", fraction, Trial::success));
    }
    List<Column> columns =
        List.of(
            new Column("mean score", Trial::mean, Formats::score),
            new Column("successful runs", Trial::success, Formats::score));
    return report.html(ranking + " A failed run scores 0.", "Score", columns, figures, invocation);
  }

  /**
   * The page of a sweep that is ranked by a measure.
   *
   * @hidden
   */
  public static byte[] html(MeasuredSweep sweep, Invocation invocation) {
    SweepReport report = new SweepReport(sweep.result());
    List<Column> columns = new ArrayList<>();
    List<Figure> figures = new ArrayList<>();
    for (String name :
        Stream.concat(Stream.of(sweep.measure()), sweep.measures().stream()).distinct().toList()) {
      ToDoubleFunction<Trial> mean = trial -> sweep.of(trial).getOrDefault(name, Double.NaN);
      columns.add(new Column(name, mean, value -> Formats.number(value, 4)));
      double[] all = sweep.result().trials().stream().mapToDouble(mean).toArray();
      if (figures.size() < MOST_FIGURES) {
        figures.addAll(report.figures(name, Axis.fitting(name, all, 300), mean));
      }
    }
    String ranking =
        "%s, the %s first. A trial's value is the mean over its runs."
            .formatted(sweep.measure(), sweep.highestFirst() ? "highest" : "lowest");
    return report.html(ranking, "Measures", columns, figures, invocation);
  }

  private byte[] html(
      String ranking,
      String subject,
      List<Column> columns,
      List<Figure> figures,
      Invocation invocation) {
    Page page =
        new Page(
            result.circuit(), "sweep", "Trials are ranked by " + ranking, invocation.version());
    int done = result.trials().size();
    String planned = done == result.planned() ? "" : " of " + Formats.whole(result.planned());
    page.fact("trials", Formats.whole(done) + planned);
    if (done > 0) {
      Trial winner = best.get(0);
      columns.stream()
          .limit(2)
          .forEach(each -> page.fact("winner's " + each.name(), each.show(winner)));
      ranges.forEach(r -> page.fact(r.name(), Formats.number(value(r).applyAsDouble(winner), 4)));
      page.section(subject + " against each parameter")
          .paragraph(
              "A dot is a trial. Orange dots are the best tenth, a ring marks the winner, and a cross"
                  + " a trial in which a run failed."
                  + (best.size() + others.size() < done
                      ? " An even sample of the trials is drawn."
                      : ""))
          .figures(figures, 300);
      addPairs(page);
      page.section("The best trials").table(0, table(columns));
    }
    return page.howToRepeat(invocation.command()).html();
  }

  private void addPairs(Page page) {
    List<Figure> pairs = new ArrayList<>();
    for (int a = 0; a < Math.min(ranges.size(), MOST_PAIRED); a++) {
      for (ParameterRange other : ranges.subList(0, a)) {
        ParameterRange range = ranges.get(a);
        Figure figure = new Figure(range.name() + " and " + other.name(), axis(other), axis(range));
        pairs.add(addTrials(figure, value(other), value(range)));
      }
    }
    if (!pairs.isEmpty()) {
      page.section("Where the best trials lie").figures(pairs, 340);
    }
  }

  /** One result against each parameter. */
  private List<Figure> figures(String title, Axis axis, ToDoubleFunction<Trial> y) {
    List<Figure> figures = new ArrayList<>();
    for (ParameterRange range : ranges) {
      Figure figure = new Figure(title, axis(range), axis);
      addCurves(figure, range, y);
      figures.add(addTrials(figure, value(range), y));
    }
    return figures;
  }

  /** Joins trials that differ in this parameter alone, if that gives a few curves. */
  private void addCurves(Figure figure, ParameterRange range, ToDoubleFunction<Trial> y) {
    Map<String, List<Trial>> curves = new LinkedHashMap<>();
    List<Trial> drawn =
        Stream.concat(best.stream(), others.stream())
            .sorted(Comparator.comparingInt(Trial::index))
            .toList();
    for (Trial trial : drawn) {
      String rest =
          result.ranges().stream()
              .filter(other -> !other.equals(range))
              .map(
                  other ->
                      other.name() + " " + Formats.number(value(other).applyAsDouble(trial), 6))
              .collect(Collectors.joining(", "));
      curves.computeIfAbsent(rest, key -> new ArrayList<>()).add(trial);
    }
    if (curves.size() <= MOST_CURVES && 2 * curves.size() <= drawn.size()) {
      int colour = 0;
      for (Map.Entry<String, List<Trial>> curve : curves.entrySet()) {
        curve.getValue().sort(Comparator.comparingDouble(value(range)));
        figure.add(
            Mark.line(Palette.of(colour++)).named(curve.getKey()),
            Points.of(curve.getValue(), value(range), y));
      }
    }
  }

  private Figure addTrials(Figure figure, ToDoubleFunction<Trial> x, ToDoubleFunction<Trial> y) {
    List<Trial> whole = others.stream().filter(trial -> trial.failed() == 0).toList();
    List<Trial> failed = others.stream().filter(trial -> trial.failed() > 0).toList();
    return figure
        .add(Mark.dots(Palette.BLUE).faded(0.5), Points.of(whole, x, y))
        .add(Mark.crosses(Palette.GREY).sized(3), Points.of(failed, x, y))
        .add(Mark.dots(Palette.ORANGE).sized(4), Points.of(best, x, y))
        .add(Mark.rings(Palette.INK), Points.of(Points.sample(best, 1), x, y));
  }

  private static Axis axis(ParameterRange range) {
    double[] values = range.values().stream().mapToDouble(Double::doubleValue).toArray();
    return switch (range.scale()) {
      case LOG -> Axis.log(range.name());
      case INTEGER -> Axis.whole(range.name());
      case LINEAR -> Axis.linear(range.name());
      case LIST -> Axis.fitting(range.name(), values, 50);
    };
  }

  private static ToDoubleFunction<Trial> value(ParameterRange range) {
    return trial -> trial.parameters().getOrDefault(range.name(), Double.NaN);
  }

  private List<List<String>> table(List<Column> columns) {
    List<String> head = new ArrayList<>(List.of("rank", "trial"));
    result.ranges().forEach(range -> head.add(range.name()));
    columns.forEach(column -> head.add(column.name()));
    head.add("failed runs");
    List<List<String>> rows = new ArrayList<>(List.of(head));
    for (Trial trial : result.trials().subList(0, Math.min(LISTED, result.trials().size()))) {
      List<String> row = new ArrayList<>(List.of("" + rows.size(), "" + trial.index()));
      result
          .ranges()
          .forEach(range -> row.add(Formats.number(value(range).applyAsDouble(trial), 6)));
      columns.forEach(column -> row.add(column.show(trial)));
      row.add("" + trial.failed());
      rows.add(row);
    }
    return rows;
  }
}
