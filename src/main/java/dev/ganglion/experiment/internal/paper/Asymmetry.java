package dev.ganglion.experiment.internal.paper;

import dev.ganglion.InputException;
import dev.ganglion.experiment.Batch;
import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.Reproduction;
import dev.ganglion.experiment.Reproduction.Case;
import dev.ganglion.experiment.Reproduction.Group;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.signal.Arma;
import dev.ganglion.signal.Seeds;
import dev.ganglion.signal.SwitchingArma;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.MillerUpdatingRegression;
import org.apache.commons.math3.util.MathArrays;

/** Whether one process of a pair is mislabelled more often than the other, run after run. */
public final class Asymmetry {
  private static final int MOST_RUNS = 1000;

  /** Long enough for a pole of magnitude 0.95 to die out. */
  private static final int IMPULSE_LENGTH = 1000;

  private static final List<String> TRAITS =
      List.of(
          "complexReal",
          "complexImaginary",
          "realPole",
          "deviation",
          "smallestPole",
          "largestPole");

  private static final Map<String, Map<String, Double>> PUBLISHED =
      Map.of("biowta", Map.of("mean", 0.88, "consistent", 0.5, "explained", 0.15));

  private Asymmetry() {}

  /** Runs so many signals from each of the batch's pairs of processes. */
  public static Reproduction run(Batch batch, int runs) {
    if (runs < 2 || runs > MOST_RUNS) {
      throw new InputException("runs must be from 2 to " + MOST_RUNS + ", not " + runs);
    }
    List<Method> methods = List.of(Method.shipped("biowta", batch), Method.BAYES);
    List<List<Case>> cases =
        Problem.inGroups(
            batch,
            batch.signals(),
            runs,
            (pair, seed) -> {
              SwitchingArma law = ArSignals.law(Seeds.derive(batch.seed(), pair), 1);
              return Problem.generated(law, seed, batch.samples()).solve(methods, Scorer::score);
            });
    List<Group> pairs =
        IntStream.range(0, cases.size()).mapToObj(i -> group(i, cases.get(i))).toList();
    Findings findings = new Findings(pairs, PUBLISHED);
    methods.forEach(method -> summarise(method.name(), pairs, findings));
    return findings.finish(
        "asymmetry",
        String.format(
            Locale.ROOT,
            "Asymmetry on %,d pairs of AR(3) processes, each with %,d signals of %,d samples",
            batch.signals(),
            runs,
            batch.samples()),
        "Asymmetry is the mislabelled fraction of state 0 minus that of state 1, in the last tenth.",
        "The paper's two fractions are approximate, and rest on 100 pairs with 50 signals each.",
        "bayes knows the true model, so its asymmetry belongs to the problem and not to learning.");
  }

  private static void summarise(String method, List<Group> pairs, Findings findings) {
    List<double[]> runs = findings.byGroup(method, Outcome::asymmetry);
    double[] medians =
        runs.stream().mapToDouble(values -> Estimates.quantileOf(values, 0.5)).toArray();
    // A run whose last tenth lacks a state has no asymmetry.
    double[] signs =
        runs.stream()
            .filter(values -> Arrays.stream(values).filter(Double::isFinite).count() > 1)
            .mapToDouble(values -> StatUtils.min(values) * StatUtils.max(values))
            .toArray();
    double[] scores =
        findings.byGroup(method, Outcome::score).stream().mapToDouble(StatUtils::mean).toArray();
    double[] everyPair = IntStream.range(0, pairs.size()).asDoubleStream().toArray();
    findings.add(method, "mean", "mean score", Estimates.mean(scores));
    findings.add(
        method,
        "size",
        "median size of a pair's asymmetry",
        Estimates.quantile(Arrays.stream(medians).map(Math::abs).toArray(), 0.5));
    findings.addFraction(
        method, "consistent", "pairs with one sign in all runs", signs, sign -> sign > 0);
    findings.add(
        method,
        "explained",
        "variance explained by six traits",
        Estimates.bootstrap(everyPair, chosen -> explained(chosen, pairs, medians)));
  }

  /** The R² of the chosen pairs' median asymmetries on their traits; NaN if too few differ. */
  private static double explained(double[] chosen, List<Group> pairs, double[] medians) {
    if (Arrays.stream(chosen).distinct().count() <= TRAITS.size() + 1) {
      return Double.NaN;
    }
    double[] targets = Arrays.stream(chosen).map(pair -> medians[(int) pair]).toArray();
    double[][] traits =
        Arrays.stream(chosen)
            .mapToObj(pair -> pairs.get((int) pair).properties().values())
            .map(values -> values.stream().mapToDouble(Double::doubleValue).toArray())
            .toArray(double[][]::new);
    // Miller's method needs no matrix of pairs by pairs, and survives dependent traits.
    MillerUpdatingRegression regression = new MillerUpdatingRegression(TRAITS.size(), true);
    regression.addObservations(traits, targets);
    return regression.regress().getRSquared();
  }

  private static Group group(int pair, List<Case> cases) {
    double[] first = traits(cases.get(0).truth().get(0));
    double[] second = traits(cases.get(0).truth().get(1));
    return new Group(
        "pair " + pair, Findings.named(TRAITS, MathArrays.ebeSubtract(first, second)), cases);
  }

  /** The traits of an AR(3) process with one complex pair of poles, in the order of their names. */
  private static double[] traits(Arma process) {
    List<Arma.Root> bySize = process.poles();
    List<Arma.Root> byHeight =
        bySize.stream().sorted(Comparator.comparing(Arma.Root::imaginary)).toList();
    double[] impulse = new double[IMPULSE_LENGTH];
    impulse[0] = 1;
    return new double[] {
      byHeight.get(2).real(),
      byHeight.get(2).imaginary(),
      byHeight.get(1).real(),
      Math.sqrt(StatUtils.sumSq(process.filter(impulse))),
      bySize.get(2).magnitude(),
      bySize.get(0).magnitude()
    };
  }
}
