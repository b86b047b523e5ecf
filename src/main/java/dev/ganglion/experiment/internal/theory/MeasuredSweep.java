package dev.ganglion.experiment.internal.theory;

import dev.ganglion.experiment.SweepResult;
import java.util.List;
import java.util.Map;

/**
 * The trials of a sweep, ranked by a measure.
 *
 * @param result the trials, best first; a trial's mean is that of the measure, not of a score
 * @param measures the names of all the circuit's measures
 * @param means by trial and measure, the mean over the runs that gave a number; NaN if none did
 */
public record MeasuredSweep(
    SweepResult result,
    String measure,
    boolean highestFirst,
    List<String> measures,
    Map<Integer, Map<String, Double>> means) {
  public Map<String, Double> of(SweepResult.Trial trial) {
    return means.getOrDefault(trial.index(), Map.of());
  }
}
