package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.signal.Seeds;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Which parameters a sweep tries. A trial depends on its number and the seed alone.
 *
 * @param gridPoints the points that a grid puts on each range, or 0 for random search
 */
public record SweepPlan(
    Circuit circuit, List<ParameterRange> ranges, int gridPoints, int trials, long seed) {
  static final int MOST_TRIALS = 1_000_000;

  /** Checks that the circuit can be scored or measured, and has the parameters. */
  public SweepPlan {
    ranges = List.copyOf(ranges);
    requireSearchable(circuit, ranges);
    requireFeasible("trials", trials);
  }

  /** Refuses a circuit that does not turn a signal into labels. */
  public static void requireLabels(Circuit circuit) {
    if (circuit.inputWidth() == 0 || circuit.output().isEmpty()) {
      throw new InputException(
          circuit
              + ": a sweep scores labels, so it needs a circuit with an input and an \"output\", or else one with \"measures\" to rank by");
    }
  }

  /** So many independent draws from the ranges. */
  public static SweepPlan random(
      Circuit circuit, List<ParameterRange> ranges, int trials, long seed) {
    return new SweepPlan(circuit, ranges, 0, trials, seed);
  }

  /** Every combination of so many points on each range, and of the values of each list. */
  public static SweepPlan grid(
      Circuit circuit, List<ParameterRange> ranges, int points, long seed) {
    requireFeasible("grid points", points);
    long trials = 1;
    for (ParameterRange range : ranges) {
      trials *= range.grid(points).size();
      requireFeasible("trials of a grid", trials);
    }
    return new SweepPlan(circuit, ranges, points, (int) trials, seed);
  }

  /**
   * The seed of a generated signal, and of a run's initial weights. No reproduction uses the same
   * signals.
   */
  public static long signalSeed(long seed, int signal) {
    return Seeds.derive(Seeds.derive(seed, -1), signal);
  }

  static void requireSearchable(Circuit circuit, List<ParameterRange> ranges) {
    if (Theory.of(circuit).measureFormulas().isEmpty()) {
      requireLabels(circuit);
    }
    ParameterRange.requireIn(circuit, ranges);
  }

  Map<String, Double> parameters(int trial) {
    Map<String, Double> parameters = new LinkedHashMap<>();
    int rest = trial;
    for (ParameterRange range : ranges) {
      if (gridPoints == 0) {
        // By name, so that adding a range changes no other parameter's draws.
        long family = Seeds.derive(Seeds.derive(seed, -2), range.name().hashCode());
        parameters.put(range.name(), range.draw(Seeds.stream(family, trial)));
      } else {
        List<Double> axis = range.grid(gridPoints);
        parameters.put(range.name(), axis.get(rest % axis.size()));
        rest /= axis.size();
      }
    }
    return parameters;
  }

  private static void requireFeasible(String what, long count) {
    if (count < 1 || count > MOST_TRIALS) {
      throw new InputException(
          "the " + what + " must number from 1 to " + MOST_TRIALS + ", not " + count);
    }
  }
}
