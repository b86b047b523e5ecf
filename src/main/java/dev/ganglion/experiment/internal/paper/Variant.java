package dev.ganglion.experiment.internal.paper;

import dev.ganglion.circuit.Circuit;
import java.util.Map;

/**
 * A combination of BioWTA's enhancements, at the parameters behind the paper's figures.
 *
 * @param streak the expected length of a run of one label; 2 means no persistence
 * @param errorTimescale the reciprocal of the error's averaging rate; 1 means no averaging
 */
record Variant(String name, double rate, double streak, double temperature, double errorTimescale) {
  /** The circuit for two models, with which the persistence is ln(streak - 1). */
  Circuit circuit() {
    Circuit base =
        temperature == 0
            ? Circuit.shipped("biowta-plain")
            : Circuit.shipped("biowta").with("temperature", temperature);
    return base.with(
        Map.of("rate", rate, "persistence", Math.log(streak - 1), "errorRate", 1 / errorTimescale));
  }
}
