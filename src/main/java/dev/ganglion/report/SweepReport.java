package dev.ganglion.report;

import dev.ganglion.experiment.ParameterRange;
import dev.ganglion.experiment.SweepResult;
import dev.ganglion.experiment.SweepResult.Trial;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Page;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Plots;
import dev.ganglion.report.internal.page.Points;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The page for a parameter search: the score against each parameter, and the best trials. */
public final class SweepReport {
  private static final int LISTED = 20;
  private static final int MOST_PARAMETERS = 24;
  private static final int MOST_PAIRED = 5;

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
    String successes =
        "the fraction of runs that score at least " + Formats.number(result.threshold(), 4) + ".";
    String ranking = result.ranking() == SweepResult.Ranking.MEAN ? "their mean score." : successes;
    Page page =
        new Page(
            result.circuit(), "sweep", "Trials are ranked by " + ranking, invocation.version());

    int done = result.trials().size();
    String planned = done == result.planned() ? "" : " of " + Formats.whole(result.planned());
    page.fact("trials", Formats.whole(done) + planned);
    if (done > 0) {
      report.addFacts(page, result.trials().get(0));
      report.addFigures(page);
      page.section("The best trials").table(0, report.table());
    }
    return page.howToRepeat(invocation.command()).html();
  }

  private void addFacts(Page page, Trial winner) {
    page.fact("winner's mean score", Formats.score(winner.mean()));
    page.fact("winner's successful runs", Formats.score(winner.success()));
    ranges.forEach(r -> page.fact(r.name(), Formats.number(value(r).applyAsDouble(winner), 4)));
  }

  private void addFigures(Page page) {
    List<Figure> singles = new ArrayList<>();
    List<Figure> pairs = new ArrayList<>();
    for (ParameterRange range : ranges) {
      singles.add(figure("Mean score", range, Axis.linear("mean score"), Trial::mean));
    }
    if (result.ranking() == SweepResult.Ranking.SUCCESS) {
      Axis fraction = Axis.linear("fraction of runs").between(-0.04, 1.04);
      ranges.forEach(
          range -> singles.add(figure("Successful runs", range, fraction, Trial::success)));
    }
    for (int a = 0; a < Math.min(ranges.size(), MOST_PAIRED); a++) {
      for (ParameterRange other : ranges.subList(0, a)) {
        ParameterRange range = ranges.get(a);
        pairs.add(figure(range.name() + " and " + other.name(), other, axis(range), value(range)));
      }
    }
    if (ranges.size() < 3) {
      singles.forEach(figure -> figure.size(2, 300));
      pairs.forEach(figure -> figure.size(2, 360));
    }
    page.section("Score against each parameter")
        .paragraph(
            "A dot is a trial. Orange dots are the best tenth, a ring marks the winner, and a cross"
                + " a trial in which a run failed. A failed run scores 0."
                + (best.size() + others.size() < result.trials().size()
                    ? " An even sample of the trials is drawn."
                    : ""))
        .figures(singles);
    if (!pairs.isEmpty()) {
      page.section("Where the best trials lie").figures(pairs);
    }
  }

  private Figure figure(String title, ParameterRange range, Axis axis, ToDoubleFunction<Trial> y) {
    ToDoubleFunction<Trial> x = value(range);
    List<Trial> whole = others.stream().filter(trial -> trial.failed() == 0).toList();
    List<Trial> failed = others.stream().filter(trial -> trial.failed() > 0).toList();
    return new Figure(title, axis(range), axis)
        .add(Mark.dots(Palette.BLUE).faded(0.5), Points.of(whole, x, y))
        .add(Mark.crosses(Palette.GREY).sized(3), Points.of(failed, x, y))
        .add(Mark.dots(Palette.ORANGE).sized(4), Points.of(best, x, y))
        .add(Mark.rings(Palette.INK), Points.of(best.subList(0, 1), x, y));
  }

  private static Axis axis(ParameterRange range) {
    double[] values = range.values().stream().mapToDouble(Double::doubleValue).sorted().toArray();
    boolean spansDecades = values[0] > 0 && values[values.length - 1] >= 50 * values[0];
    return switch (range.scale()) {
      case LOG -> Axis.log(range.name());
      case INTEGER -> Axis.whole(range.name());
      case LINEAR -> Axis.linear(range.name());
      case LIST -> spansDecades ? Axis.log(range.name()) : Axis.linear(range.name());
    };
  }

  private static ToDoubleFunction<Trial> value(ParameterRange range) {
    return trial -> trial.parameters().getOrDefault(range.name(), Double.NaN);
  }

  private List<List<String>> table() {
    List<String> head = new ArrayList<>(List.of("rank", "trial"));
    result.ranges().forEach(range -> head.add(range.name()));
    head.addAll(List.of("mean score", "successful", "failed runs"));
    List<List<String>> rows = new ArrayList<>(List.of(head));
    for (Trial trial : result.trials().subList(0, Math.min(LISTED, result.trials().size()))) {
      List<String> row = new ArrayList<>(List.of("" + rows.size(), "" + trial.index()));
      result
          .ranges()
          .forEach(range -> row.add(Formats.number(value(range).applyAsDouble(trial), 6)));
      row.addAll(
          List.of(
              Formats.score(trial.mean()), Formats.score(trial.success()), "" + trial.failed()));
      rows.add(row);
    }
    return rows;
  }
}
