package dev.ganglion.engine;

import dev.ganglion.circuit.Stage;

/** Where a step stopped. */
sealed interface Fault {
  record InPopulation(String name) implements Fault {}

  record InSynapses(String name) implements Fault {}

  record Unsettled(Stage.Settle block) implements Fault {}
}
