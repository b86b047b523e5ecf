package dev.ganglion.circuit.internal.model;

import dev.ganglion.circuit.Assignment;
import java.util.List;

/**
 * The trial steps of a Runge-Kutta method. Each takes the slopes at the present state, and then
 * moves the state to where the next slopes are wanted. A method of one stage has none.
 *
 * @param noise each variable's noise as it was written, which the trials and updates include
 */
public record Stages(String method, List<Assignment> noise, List<Trial> trials) {
  /** Both lists are computed from the values before them. The slopes go to working variables. */
  public record Trial(List<Assignment> slopes, List<Assignment> moves) {}

  /** The variables that hold the starting state and the slopes during a step. */
  public List<String> workingVariables() {
    return trials.stream()
        .flatMap(trial -> trial.slopes().stream())
        .map(Assignment::variable)
        .toList();
  }
}
