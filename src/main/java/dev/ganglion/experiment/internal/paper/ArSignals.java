package dev.ganglion.experiment.internal.paper;

import static java.lang.Double.NaN;
import static java.util.Map.entry;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.experiment.Batch;
import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.Reproduction;
import dev.ganglion.experiment.Reproduction.Case;
import dev.ganglion.experiment.Reproduction.Group;
import dev.ganglion.experiment.SweepResult;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.signal.Dwell;
import dev.ganglion.signal.Seeds;
import dev.ganglion.signal.SwitchingArma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.commons.math3.util.MathArrays;

/** The paper's results on signals of two alternating AR(3) processes. */
public final class ArSignals {
  /** The samples in one of the paper's signals. */
  public static final long LENGTH = SwitchingArma.PAPER_SAMPLES;

  private static final String LIMIT =
      "bayes is the limit: the causal filter that knows the true weights, noise and dwell law.";

  private static final Map<String, Double> PLAIN = figures(0.72, NaN, 0.17, 0.54, 1.04, 16_320);
  private static final Map<String, Double> ENHANCED = figures(0.88, 0.93, 0.73, 0.62, 0.83, 12_700);
  private static final Map<String, Map<String, Double>> PUBLISHED =
      Map.ofEntries(
          entry("biowta", ENHANCED),
          entry("soft+persistent", ENHANCED),
          entry("biowta-plain", PLAIN),
          entry("plain", PLAIN),
          entry("autocorrelation", figures(0.75, 0.78, 0.40, 0.52, NaN, 620)),
          entry("cepstral", figures(0.89, NaN, 0.79, 0.72, NaN, NaN)));

  private static final List<Variant> VARIANTS =
      List.of(
          new Variant("plain", 0.001199, 2, 0, 1),
          new Variant("soft", 0.005084, 2, 0.011821, 1),
          new Variant("persistent", 0.001476, 2.984215, 0, 1),
          new Variant("averaged", 0.004718, 2, 0, 4.216198),
          new Variant("soft+persistent", 0.001992, 7.794633, 1.036228, 1),
          new Variant("soft+averaged", 0.006080, 2, 0.117712, 4.438448),
          new Variant("persistent+averaged", 0.004826, 2.154856, 0, 4.566321),
          new Variant("soft+persistent+averaged", 0.004130, 5.769690, 0.808615, 1.470822));

  /** The shipped circuits that Table 1 compares. */
  private static final List<String> LEARNERS =
      List.of("biowta", "biowta-plain", "autocorrelation", "adaptive");

  private ArSignals() {}

  /** A row of Table 1, with NaN where the paper has no figure. */
  private static Map<String, Double> figures(double... row) {
    return Findings.named(
        List.of("mean", "median", "wellSegmented", "bottom5", "weightError", "convergence"), row);
  }

  /** Two random AR(3) processes on each channel, which take turns as in the paper. */
  public static SwitchingArma law(long seed, int channels) {
    return SwitchingArma.random(2, channels, 3, 0, SwitchingArma.PAPER_RADIUS, Dwell.PAPER, seed);
  }

  /** Table 1, with the rolling scores and the oracles of the figures around it. */
  public static Reproduction table1(Batch batch) {
    List<Method> methods = new ArrayList<>();
    LEARNERS.forEach(name -> methods.add(Method.shipped(name, batch)));
    methods.add(Method.knowingWeights("biowta-oracle", Circuit.shipped("biowta")));
    methods.add(Method.CEPSTRAL);
    methods.add(Method.BAYES);
    Findings findings = new Findings(List.of(run(batch, methods)), PUBLISHED);
    for (Method method : methods) {
      String name = method.name();
      findings.addScores(name);
      if (LEARNERS.contains(name)) {
        findings.addWeightError(name);
        double[] times =
            findings.values(
                name, run -> run.rolling().values().isEmpty() ? NaN : (double) run.convergence());
        findings.add(name, "convergence", "mean convergence time", Estimates.mean(times));
      }
    }
    return findings.finish(
        "table1",
        "Table 1 " + onSignals(batch),
        "biowta-oracle and cepstral are given the true weights.",
        LIMIT);
  }

  /** Every combination of soft clustering, persistence and averaging. */
  public static Reproduction enhancements(Batch batch) {
    List<Method> methods = new ArrayList<>();
    VARIANTS.forEach(
        variant -> methods.add(Method.circuit(variant.name(), variant.circuit(), batch)));
    methods.add(Method.BAYES);
    Findings findings = new Findings(List.of(run(batch, methods)), PUBLISHED);
    methods.forEach(method -> findings.addScores(method.name()));
    return findings.finish(
        "enhancements",
        "BioWTA's enhancements " + onSignals(batch),
        "The paper gives numbers for plain and soft+persistent, and plots the others.",
        LIMIT);
  }

  /** How well the weights are learned, and how that bears on the score. */
  public static Reproduction weights(Batch batch) {
    List<Method> methods =
        List.of(
            Method.shipped("biowta", batch), Method.shipped("biowta-plain", batch), Method.BAYES);
    Group group = run(batch, methods);
    Findings findings = new Findings(List.of(group), PUBLISHED);
    for (String name : List.of("biowta", "biowta-plain")) {
      double[] errors = findings.values(name, Outcome::weightError);
      findings.addMeanScore(name);
      findings.addWeightError(name);
      findings.add(
          name, "medianWeightError", "median weight error", Estimates.quantile(errors, 0.5));
      findings.addFraction(name, "identified", "weight error below 1", errors, error -> error < 1);
      double[] despite = findings.values(name, run -> run.weightError() >= 1 ? run.score() : NaN);
      findings.addFraction(
          name,
          "segmentedOnly",
          "well segmented, error of 1 or more",
          despite,
          score -> score >= SweepResult.PAPER_THRESHOLD);
    }
    findings.addMeanScore("bayes");
    return findings.finish(
        "weights",
        "Weight reconstruction " + onSignals(batch),
        "A weight error of 1 is what both models get by sitting midway between the true ones.",
        LIMIT);
  }

  /** The expected-score formula, as printed and as corrected, against the circuits. */
  public static Reproduction theory(Batch batch) {
    String oracle = "biowta-plain-oracle";
    List<Method> methods =
        List.of(
            Method.knowingWeights(oracle, Circuit.shipped("biowta-plain")),
            Method.shipped("biowta-plain", batch),
            Method.shipped("biowta", batch),
            Method.BAYES);
    Group group = run(batch, methods);
    Findings findings = new Findings(List.of(group), PUBLISHED);
    for (String formula : List.of("printed", "corrected")) {
      double[] expected =
          group.cases().stream()
              .mapToDouble(signal -> signal.properties().getOrDefault(formula, NaN))
              .toArray();
      double[] excess = MathArrays.ebeSubtract(expected, findings.values(oracle, Outcome::score));
      double[] margin =
          MathArrays.ebeSubtract(expected, findings.values("biowta-plain", Outcome::score));
      findings.add(formula, "mean", "mean expected score", Estimates.mean(expected));
      findings.add(formula, "bias", "mean excess over the oracle", Estimates.mean(excess));
      findings.add(
          formula,
          "error",
          "mean distance from the oracle",
          Estimates.mean(Arrays.stream(excess).map(Math::abs).toArray()));
      findings.addFraction(formula, "bounds", "at or above biowta-plain", margin, gap -> gap >= 0);
    }
    methods.forEach(method -> findings.addMeanScore(method.name()));
    return findings.finish(
        "theory",
        "The expected score " + onSignals(batch),
        "Both formulas predict the oracle, which is plain BioWTA with the true weights.",
        "printed has the paper's factor sqrt(pi/8); corrected has 1/2, which its integral gives.",
        LIMIT);
  }

  private static Group run(Batch batch, List<Method> methods) {
    IntFunction<Case> task =
        index -> {
          long seed = Seeds.derive(batch.seed(), index);
          return Problem.generated(law(seed, 1), seed, batch.samples())
              .solve(methods, Scorer::score);
        };
    return new Group("signals", Map.of(), batch.workers().map(batch.signals(), task));
  }

  private static String onSignals(Batch batch) {
    return String.format(
        Locale.ROOT,
        "on %,d signals of %,d samples from two AR(3) processes",
        batch.signals(),
        batch.samples());
  }
}
