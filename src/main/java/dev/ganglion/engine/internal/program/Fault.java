package dev.ganglion.engine.internal.program;

import dev.ganglion.circuit.Stage;

/** Where a step stopped. */
public sealed interface Fault {
  record InPopulation(String name) implements Fault {}

  record InSynapses(String name) implements Fault {}

  record InCondition(String formula) implements Fault {}

  record Unsettled(Stage.Settle block) implements Fault {}
}
