package dev.ganglion.report.internal.equations;

import dev.ganglion.circuit.Circuit;
import java.util.List;

/**
 * All that is said of one population or synapse group.
 *
 * @param description the file's own words; may be empty
 */
public record Part(String name, String summary, String description, List<Line> lines) {
  /** What a line is about, and a formula or a phrase. */
  public record Line(String topic, String text) {}

  public static List<Part> populations(Circuit circuit) {
    return circuit.populations().stream().map(p -> new PopulationText(circuit, p).part()).toList();
  }

  public static List<Part> synapses(Circuit circuit) {
    return circuit.synapses().stream()
        .map(group -> new SynapseText(circuit, group).part())
        .toList();
  }
}
