package dev.ganglion.report;

import dev.ganglion.experiment.Estimate;
import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.Reproduction;
import dev.ganglion.experiment.Reproduction.Case;
import dev.ganglion.experiment.Reproduction.Finding;
import dev.ganglion.experiment.Reproduction.Group;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Page;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Plots;
import dev.ganglion.report.internal.page.Points;
import dev.ganglion.signal.Arma;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The page for one of the paper's results: its table, and its figures drawn from our numbers. */
public final class ReproductionReport {
  private static final String ORACLE = "biowta-oracle";
  private static final String FOLLOWED =
      " Blue and red mark the same good and poor signal in every figure.";

  private final Reproduction result;
  private final Page page;
  private final MethodFigures runs;

  private ReproductionReport(Reproduction result, Invocation invocation) {
    this.result = result;
    List<Case> cases = result.groups().stream().flatMap(group -> group.cases().stream()).toList();
    boolean byWeights = result.name().equals("weights");
    runs = new MethodFigures(cases, byWeights ? ReproductionReport::fidelity : Outcome::score);
    page = new Page(result.name(), "reproduce", result.title() + ".", invocation.version());
    result.findings().stream()
        .filter(finding -> finding.measure().equals("mean"))
        .forEach(f -> page.fact(f.method() + ": " + f.label(), Formats.score(f.ours().value())));
  }

  /** The page, in UTF-8. */
  public static byte[] html(Reproduction result, Invocation invocation) {
    ReproductionReport report = new ReproductionReport(result, invocation);
    switch (result.name()) {
      case "table1" -> report.table1();
      case "enhancements" -> report.enhancements();
      case "weights" -> report.weights();
      case "theory" -> report.theory();
      case "vowels" -> report.vowels();
      case "asymmetry" -> AsymmetryFigures.add(report.page, result.groups(), report.runs.methods());
      case "mocap" -> report.byGroup("Every series", "series", "adjusted mutual information");
      case "recordings" ->
          report.byGroup("Every benchmark", "benchmark", "adjusted mutual information");
      default -> report.byGroup("Scores", "signals", "score");
    }
    report.findings();
    return report.page.howToRepeat(invocation.command()).html();
  }

  private void findings() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("method", "measure", "ours", "95% interval", "paper"));
    String previous = "";
    for (Finding finding : result.findings()) {
      Estimate ours = finding.ours();
      if (!Double.isNaN(ours.value())) {
        rows.add(
            List.of(
                finding.method().equals(previous) ? "" : finding.method(),
                finding.label(),
                show(finding, ours.value()),
                Double.isNaN(ours.low())
                    ? ""
                    : show(finding, ours.low()) + " to " + show(finding, ours.high()),
                show(finding, finding.paper()).replaceFirst("(\\.\\d\\d)0$", "$1")));
        previous = finding.method();
      }
    }
    boolean oursAlone = result.findings().stream().allMatch(f -> Double.isNaN(f.paper()));
    rows.replaceAll(row -> row.subList(0, oursAlone ? 4 : 5));
    page.section(oursAlone ? "Our numbers" : "Our numbers beside the paper's").table(2, rows);
    result.notes().forEach(page::paragraph);
  }

  private static String show(Finding finding, double value) {
    boolean inSamples = finding.measure().equals("convergence") && !Double.isNaN(value);
    return inSamples ? Formats.whole(Math.round(value)) : Formats.score(value);
  }

  /** The methods that the table gives this measure for. */
  private List<String> methodsWith(String measure) {
    return result.findings().stream()
        .filter(finding -> finding.measure().equals(measure))
        .map(Finding::method)
        .toList();
  }

  private void table1() {
    page.section("All methods on the same signals")
        .paragraph("A thin line joins the scores of one signal." + FOLLOWED)
        .figures(List.of(runs.scores(true)));
    for (String method : methodsWith("convergence")) {
      double[] times = runs.values(method, run -> (double) run.convergence());
      String label = "samples to 90% of the final score";
      Figure convergence =
          Plots.histogram("Convergence time", label, times, 0, Plots.quantile(times, 1));
      Figure oracle =
          new Figure("Score against the oracle's", Axis.score(ORACLE), Axis.score(method));
      oracle.add(Mark.dashed(Palette.GREY), new Points().segment(0, 0, 2, 2));
      runs.scatter(oracle, c -> c.outcome(ORACLE).score(), c -> c.outcome(method).score());
      Figure rolling = runs.curves("Rolling score", Axis.SCORE, method, Outcome::rolling);
      page.section(method).figures(List.of(rolling, convergence, oracle));
    }
  }

  private void enhancements() {
    page.section("What each enhancement brings")
        .figures(List.of(runs.scores(false), runs.matrix()));
  }

  private void weights() {
    for (String method : methodsWith("weightError")) {
      Axis error = Axis.log("weight error");
      Figure accuracy = new Figure("Score against final error", error, Axis.SCORE);
      runs.scatter(accuracy, c -> c.outcome(method).weightError(), c -> c.outcome(method).score());
      double[] errors = runs.values(method, Outcome::weightError);
      page.section(method)
          .paragraph("The error is relative to the distance between the true models." + FOLLOWED)
          .figures(
              List.of(
                  runs.curves("Weight error over time", error, method, Outcome::weightErrors),
                  Plots.histogram(
                      "Final error", "weight error (last bar: all beyond)", errors, 0, 3),
                  accuracy,
                  poles("Poles in the good run", runs.good, method),
                  poles("Poles in the poor run", runs.poor, method)));
    }
  }

  private static double fidelity(Outcome run) {
    return run.diverged() ? Double.NEGATIVE_INFINITY : -run.weightError();
  }

  /** A true model takes the colour of the learned one that lies nearer, if there are two. */
  private static Figure poles(String title, Case signal, String method) {
    Outcome outcome = signal.outcome(method);
    List<Arma> learned = outcome.learned();
    List<Arma> truth = signal.truth();
    boolean swapped =
        learned.size() == 2
            && gap(learned.get(0), truth.get(1)) + gap(learned.get(1), truth.get(0))
                < gap(learned.get(0), truth.get(0)) + gap(learned.get(1), truth.get(1));
    return ModelsSection.poles(
            title,
            ModelsSection.coloured(learned, k -> k),
            ModelsSection.coloured(truth, k -> swapped ? 1 - k : k))
        .caption(
            "Score %s, weight error %s."
                .formatted(Formats.score(outcome.score()), Formats.score(outcome.weightError())));
  }

  private static double gap(Arma a, Arma b) {
    double[] first = a.ar();
    double[] second = b.ar();
    double squares = 0;
    for (int k = 0; k < Math.min(first.length, second.length); k++) {
      squares += (first[k] - second[k]) * (first[k] - second[k]);
    }
    return squares;
  }

  private void theory() {
    List<Case> ordered =
        result.groups().get(0).cases().stream()
            .sorted(Comparator.comparingDouble(property("separation")))
            .toList();
    List<Case> curve = Points.sample(ordered, Plots.MOST_DOTS);
    List<Figure> figures = new ArrayList<>();
    for (String method : runs.methods()) {
      Figure figure = new Figure(method, Axis.log("separation |w₁ − w₂| / σ"), Axis.SCORE);
      ToDoubleFunction<Case> separation = property("separation");
      figure.add(
          Mark.dots(Palette.INK).faded(0.45).named("a signal"),
          Points.of(curve, separation, signal -> signal.outcome(method).score()));
      figure.add(
          Mark.dashed(Palette.ORANGE).sized(2).named("printed"),
          Points.of(curve, separation, property("printed")));
      figure.add(
          Mark.line(Palette.BLUE).named("corrected"),
          Points.of(curve, separation, property("corrected")));
      figures.add(figure.size(2, 320));
    }
    page.section("Scores against the expected score")
        .paragraph("The further apart the two true models are, the better they are told apart.")
        .figures(figures);
  }

  private static ToDoubleFunction<Case> property(String name) {
    return signal -> signal.properties().getOrDefault(name, Double.NaN);
  }

  private void vowels() {
    byGroup("Every pair of vowels", "pair of vowels", "score");
    for (Group pair : result.groups()) {
      if (pair.name().equals("ao")) {
        MethodFigures example = new MethodFigures(pair.cases(), Outcome::score);
        List<Figure> figures = new ArrayList<>();
        for (String method : example.methods()) {
          Figure curves =
              example.curves(method, Axis.score("rolling score"), method, Outcome::rolling);
          figures.add(curves.size(example.methods().size() == 3 ? 3 : 2, 290));
        }
        figures.add(example.scores(false));
        page.section("The pair a and o").paragraph(FOLLOWED.strip()).figures(figures);
      }
    }
  }

  /** A bar for each group and method: the median score, and the range of the middle half. */
  private void byGroup(String heading, String groupLabel, String measure) {
    List<Group> groups = result.groups();
    List<String> methods = runs.methods();
    Axis names = Axis.categories(groupLabel, groups.stream().map(Group::name).toList());
    Figure figure = new Figure("Median " + measure, names, Axis.linear(measure).between(0, 1.02));
    Points quartiles = new Points();
    Points published = new Points();
    double width = 0.8 / methods.size();
    for (int m = 0; m < methods.size(); m++) {
      String method = methods.get(m);
      Points bars = new Points();
      for (int g = 0; g < groups.size(); g++) {
        Group group = groups.get(g);
        double[] scores = group.outcomes(method).stream().mapToDouble(Outcome::score).toArray();
        double x = g - 0.4 + (m + 0.5) * width;
        bars.rectangle(x - 0.46 * width, 0, x + 0.46 * width, Plots.quantile(scores, 0.5));
        quartiles.segment(x, Plots.quantile(scores, 0.25), x, Plots.quantile(scores, 0.75));
        result.findings().stream()
            .filter(f -> f.method().equals(method) && f.measure().equals(group.name()))
            .filter(f -> !Double.isNaN(f.paper()))
            .forEach(f -> published.add(x, f.paper()));
      }
      figure.add(Mark.area(Palette.of(m)).faded(0.75).named(method), bars);
    }
    figure.add(Mark.line(Palette.INK).named("middle half"), quartiles);
    if (!published.all().isEmpty()) {
      String source = result.name().equals("recordings") ? "CLaP's mean" : "authors' package";
      figure.add(Mark.rings(Palette.INK).sized(5).named(source), published);
    }
    page.section(heading).figures(List.of(figure.size(1, 360)));
  }
}
