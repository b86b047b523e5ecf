package dev.ganglion.experiment;

import dev.ganglion.experiment.Reproduction.Finding;
import dev.ganglion.experiment.Reproduction.Group;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;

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

  static double[] values(Group group, String method, ToDoubleFunction<Outcome> measure) {
    return group.outcomes(method).stream().mapToDouble(measure).toArray();
  }

  /** A measure of every run of a method, in all groups. */
  double[] values(String method, ToDoubleFunction<Outcome> measure) {
    return groups.stream()
        .flatMapToDouble(g -> Arrays.stream(values(g, method, measure)))
        .toArray();
  }

  void add(String method, String measure, String label, Estimate ours) {
    double paper = published.getOrDefault(method, Map.of()).getOrDefault(measure, Double.NaN);
    findings.add(new Finding(method, measure, label, ours, paper));
  }

  void addFraction(
      String method, String measure, String label, double[] values, DoublePredicate test) {
    add(
        method,
        measure,
        label,
        Estimate.fraction(Arrays.stream(values).filter(test).count(), values.length));
  }

  void addMeanScore(String method) {
    add(method, "mean", "mean score", Estimate.mean(values(method, Outcome::score)));
  }

  /** Adds the usual summaries of a method's scores. */
  void addScores(String method) {
    double[] scores = values(method, Outcome::score);
    addMeanScore(method);
    add(method, "median", "median score", Estimate.quantile(scores, 0.5));
    addFraction(
        method, "wellSegmented", "well segmented", scores, s -> s >= SweepResult.PAPER_THRESHOLD);
    add(method, "bottom5", "bottom 5%", Estimate.quantile(scores, 0.05));
  }

  void addWeightError(String method) {
    add(
        method,
        "weightError",
        "mean weight error",
        Estimate.mean(values(method, Outcome::weightError)));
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
