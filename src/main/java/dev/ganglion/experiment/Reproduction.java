package dev.ganglion.experiment;

import dev.ganglion.signal.Arma;
import java.util.List;
import java.util.Map;

/**
 * One of the paper's results, computed afresh: its table, and the data behind its figures.
 *
 * @param name the name under {@code ganglion reproduce}
 * @param title one sentence on what was run
 * @param findings the table, method after method
 * @param notes what a reader of the table should know
 * @param groups the signals: one group, or one for each pair of vowels or of processes
 */
public record Reproduction(
    String name, String title, List<Finding> findings, List<String> notes, List<Group> groups) {

  /**
   * One number of the table.
   *
   * @param measure the key in JSON
   * @param label the measure in words
   * @param paper the published figure, or NaN
   */
  public record Finding(String method, String measure, String label, Estimate ours, double paper) {}

  /**
   * Signals that belong together.
   *
   * @param properties numbers that describe the whole group
   */
  public record Group(String name, Map<String, Double> properties, List<Case> cases) {
    /** What one method did on each signal. */
    public List<Outcome> outcomes(String method) {
      return cases.stream().map(signal -> signal.outcome(method)).toList();
    }
  }

  /**
   * One signal.
   *
   * @param seed the seed of the signal and of the initial weights
   * @param truth the true process of each state; empty for recordings
   * @param properties numbers that describe the signal
   * @param outcomes by method, in the table's order
   */
  public record Case(
      long seed, List<Arma> truth, Map<String, Double> properties, Map<String, Outcome> outcomes) {
    /** What one method did on this signal. */
    public Outcome outcome(String method) {
      Outcome outcome = outcomes.get(method);
      if (outcome == null) {
        throw new IllegalArgumentException(method + " is not among " + outcomes.keySet());
      }
      return outcome;
    }
  }
}
