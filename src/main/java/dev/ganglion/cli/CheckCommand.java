package dev.ganglion.cli;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import dev.ganglion.experiment.Comparison;
import dev.ganglion.experiment.internal.Summary;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Loads and wires a circuit without running it. */
@Command(
    description = "Check a circuit without running it.",
    footer = {"%nExamples:", "  ganglion check my.json", "  ganglion check cuba --set neurons=1e5"})
final class CheckCommand extends Subcommand {
  @Mixin CircuitOptions circuits;

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  boolean json;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    Circuit circuit = circuits.load(outputs);
    // Some mistakes show only when the weights and the initial state are worked out.
    Simulation simulation = Simulator.of(circuit, Backend.INTERPRETED).start(0);
    circuit.notices().forEach(terminal::notice);
    simulation.notices().forEach(terminal::notice);
    Comparison.checkClosedForm(simulation);
    long neurons = circuit.populations().stream().mapToLong(Population::size).sum();
    long synapses = 0;
    long plastic = 0;
    for (Synapses group : circuit.synapses()) {
      int count = simulation.weightProbe(group.name()).size();
      synapses += count;
      plastic += group.plasticity().isPresent() ? count : 0;
    }
    Summary summary = new Summary();
    summary.json.put("circuit", circuit.name()).put("neurons", neurons);
    summary.json.put("synapses", synapses).put("plasticSynapses", plastic);
    summary.rows.add(
        List.of(
            String.format(
                Locale.ROOT,
                "%s is valid. Neurons: %,d. Synapses: %,d, of which %,d learn by local rules.",
                circuits.name,
                neurons,
                synapses,
                plastic)));
    outputs.print(summary, json);
    return Main.DONE;
  }
}
