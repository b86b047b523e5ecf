package dev.ganglion.circuit.internal.model;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Port;
import dev.ganglion.expression.Expression;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** A part of an experiment. */
public sealed interface Phase {
  /** What ends it early. */
  Optional<Condition> until();

  /** A formula of the named ports. It holds when it does for any one neuron. */
  record Condition(Expression formula, Map<String, Port> ports) {}

  /**
   * A stretch of steps.
   *
   * @param set the parameters that differ from the file's
   * @param circuit the circuit with those
   * @param steps how long it lasts, unless only its condition ends it
   * @param start the variables that are set before its first step
   */
  record Stretch(
      String name,
      Map<String, Double> set,
      Circuit circuit,
      boolean learning,
      OptionalInt steps,
      List<Setting> start,
      Optional<Condition> until)
      implements Phase {}

  /** Phases that run several times over. */
  record Repeat(int times, List<Phase> phases, Optional<Condition> until) implements Phase {}

  /** The stretches in the order in which they are written. */
  static List<Stretch> stretches(List<Phase> phases) {
    return phases.stream()
        .flatMap(
            p ->
                p instanceof Repeat repeat
                    ? stretches(repeat.phases()).stream()
                    : Stream.of((Stretch) p))
        .toList();
  }

  /** The most steps that the phases take, which is infinite if only a condition ends one. */
  static double mostSteps(List<Phase> phases) {
    double steps = 0;
    for (Phase phase : phases) {
      if (phase instanceof Repeat repeat) {
        steps += repeat.times() * mostSteps(repeat.phases());
      } else {
        OptionalInt own = ((Stretch) phase).steps();
        steps += own.isPresent() ? own.getAsInt() : Double.POSITIVE_INFINITY;
      }
    }
    return steps;
  }
}
