package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.metrics.Confusion;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.signal.SignalSource;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Stored labels, scored against the true states.
 *
 * @param states the names of the true states, numbered as the scorer knows them
 * @param labels the same for the labels
 * @param leftOut the samples that lack a label or a state
 */
public record Grading(Scorer scorer, List<String> states, List<String> labels, long leftOut) {
  /** Puts numbers in their order, and then words in an order that the file does not affect. */
  private static final Comparator<String> BY_NAME =
      Comparator.<String>comparingDouble(
              name ->
                  name.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
                      ? Double.parseDouble(name)
                      : Double.NaN)
          .thenComparingInt(String::length)
          .thenComparing(Comparator.naturalOrder());

  /** A column of states, which errors call by its name. */
  public record Column(String name, SignalSource source) {}

  /** Reads both columns to their ends, which must come together. */
  public static Grading of(Column labels, Column truth, Scorer scorer) {
    double[] none = {};
    long samples = 0;
    long leftOut = 0;
    for (; labels.source().next(none); samples++) {
      if (!truth.source().next(none)) {
        throw unequal(labels, samples + 1 + rest(labels), truth, samples);
      }
      if (labels.source().truth() < 0 || truth.source().truth() < 0) {
        leftOut++;
      } else {
        try {
          scorer.add(truth.source().truth(), labels.source().truth());
        } catch (InputException tooManyStates) {
          throw new InputException(truth.name() + ": " + tooManyStates.getMessage());
        }
      }
    }
    long spare = rest(truth);
    if (spare > 0) {
      throw unequal(labels, samples, truth, samples + spare);
    }
    if (leftOut == samples) {
      throw new InputException(labels.name() + ": no sample has both a label and a true state");
    }
    return new Grading(scorer, truth.source().stateNames(), labels.source().stateNames(), leftOut);
  }

  /** The names of the true states in ascending order. */
  public List<String> sortedStates() {
    return states.stream().sorted(BY_NAME).toList();
  }

  /** The label that stands for each true state in the last fifth; empty if none does. */
  public Map<String, Optional<String>> assignment() {
    int[] paired = scorer.lastFifth().assignment();
    Map<String, Optional<String>> assignment = new LinkedHashMap<>();
    for (String state : sortedStates()) {
      int number = states.indexOf(state);
      boolean found = number < paired.length && paired[number] >= 0;
      assignment.put(state, found ? Optional.of(labels.get(paired[number])) : Optional.empty());
    }
    return assignment;
  }

  /**
   * {@link Confusion#asymmetry} in the last fifth, with the states in ascending order and not in
   * that of their first appearance.
   */
  public double asymmetry() {
    double asymmetry = states.size() == 2 ? scorer.lastFifth().asymmetry() : Double.NaN;
    return states.equals(sortedStates()) ? asymmetry : 0 - asymmetry;
  }

  private static long rest(Column column) {
    double[] none = {};
    long count = 0;
    while (column.source().next(none)) {
      count++;
    }
    return count;
  }

  private static InputException unequal(Column labels, long count, Column truth, long states) {
    return new InputException(
        "%s has %s labels, but %s has %s true states; they must pair up row by row"
            .formatted(labels.name(), count, truth.name(), states));
  }
}
