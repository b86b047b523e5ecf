package dev.ganglion.experiment.internal.paper;

import dev.ganglion.experiment.Estimate;
import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.Reproduction;
import dev.ganglion.experiment.Reproduction.Finding;
import dev.ganglion.experiment.Reproduction.Group;
import dev.ganglion.experiment.SweepResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Collects the table of a reproduction, and puts the published figures beside ours. */
final class Findings {
  private final List<Group> groups;
  private final Map<String, Map<String, Double>> published;
  private final List<Finding> findings = new ArrayList<>();

  /** The published figures are given by method and then by measure. */
  Findings(List<Group> groups, Map<String, Map<String, Double>> published) {
    this.groups = groups;
    this.published = published;
  }

  /** Gives each value the name at its place. */
  static Map<String, Double> named(List<String> names, double... values) {
    Map<String, Double> named = new LinkedHashMap<>();
    IntStream.range(0, values.length).forEach(i -> named.put(names.get(i), values[i]));
    return named;
  }

  /** A measure of every run of a method, group by group. */
  List<double[]> byGroup(String method, ToDoubleFunction<Outcome> measure) {
    return groups.stream()
        .map(group -> group.outcomes(method).stream().mapToDouble(measure).toArray())
        .toList();
  }

  /** A measure of every run of a method, in all groups. */
  double[] values(String method, ToDoubleFunction<Outcome> measure) {
    return byGroup(method, measure).stream().flatMapToDouble(Arrays::stream).toArray();
  }

  void add(String method, String measure, String label, Estimate ours) {
    double paper = published.getOrDefault(method, Map.of()).getOrDefault(measure, Double.NaN);
    findings.add(new Finding(method, measure, label, ours, paper));
  }

  void addFraction(
      String method, String measure, String label, double[] values, DoublePredicate test) {
    long hits = Arrays.stream(values).filter(test).count();
    add(method, measure, label, Estimates.fraction(hits, values.length));
  }

  void addMeanScore(String method) {
    add(method, "mean", "mean score", Estimates.mean(values(method, Outcome::score)));
  }

  /** Adds the usual summaries of a method's scores. */
  void addScores(String method) {
    double[] scores = values(method, Outcome::score);
    addMeanScore(method);
    add(method, "median", "median score", Estimates.quantile(scores, 0.5));
    addFraction(
        method, "wellSegmented", "well segmented", scores, s -> s >= SweepResult.PAPER_THRESHOLD);
    add(method, "bottom5", "bottom 5%", Estimates.quantile(scores, 0.05));
  }

  void addWeightError(String method) {
    double[] errors = values(method, Outcome::weightError);
    add(method, "weightError", "mean weight error", Estimates.mean(errors));
  }

  /** The finished result, with a note on each method that had runs diverge. */
  Reproduction finish(String name, String title, String... notes) {
    List<String> all = new ArrayList<>(List.of(notes));
    for (String method : groups.get(0).cases().get(0).outcomes().keySet()) {
      long diverged = (long) Arrays.stream(values(method, run -> run.diverged() ? 1 : 0)).sum();
      if (diverged > 0) {
        all.add(
            diverged
                + " run(s) of "
                + method
                + " diverged. They score as one label from there on, and have no weight error.");
      }
    }
    return new Reproduction(name, title, List.copyOf(findings), List.copyOf(all), groups);
  }
}
