package dev.ganglion.engine;

import dev.ganglion.circuit.Port;
import dev.ganglion.engine.internal.lowering.Network;
import dev.ganglion.engine.internal.lowering.Wiring;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Region;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;

/** A simulation's memory and names, in the order in which an exported class reads them. */
final class ExportImage {
  private final DataOutputStream out;
  private final State state;

  private ExportImage(DataOutputStream out, State state) {
    this.out = out;
    this.state = state;
  }

  static byte[] of(Simulation simulation) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
      ExportImage image = new ExportImage(out, simulation.state);
      out.writeLong(simulation.steps());
      image.writeMemory();
      image.writePlaces();
      image.writeFaults(simulation.program().faults());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void writeMemory() throws IOException {
    out.writeInt(state.memory.reals.length);
    for (double[] array : state.memory.reals) {
      out.writeInt(array.length);
      for (double value : array) {
        out.writeDouble(value);
      }
    }
    out.writeInt(state.memory.ints.length);
    for (int[] array : state.memory.ints) {
      write(array);
    }
    out.writeInt(state.memory.streams.length);
    for (long stream : state.memory.streams) {
      out.writeLong(stream);
    }
  }

  private void writePlaces() throws IOException {
    Network network = state.network;
    write(network.frozen.array(), network.frozen.offset());
    out.writeInt(network.inputs().size());
    for (Region input : network.inputs()) {
      write(input.array(), input.offset());
    }
    out.writeUTF(network.circuit.output().orElse(""));
    Map<String, Region> variables = new LinkedHashMap<>();
    network.neurons.forEach(
        (name, neurons) -> {
          variables.put(name, neurons.region(Port.OUTPUT));
          neurons
              .population
              .variables()
              .forEach(v -> variables.put(name + "." + v, neurons.region(v)));
        });
    out.writeInt(variables.size());
    for (Map.Entry<String, Region> variable : variables.entrySet()) {
      out.writeUTF(variable.getKey());
      write(variable.getValue());
    }
    out.writeInt(network.learning.size());
    for (String group : network.learning.keySet()) {
      Wiring wiring = state.wiring(group);
      out.writeUTF(group);
      write(state.pathway(group).weights);
      write(wiring.shape.receivers(), wiring.shape.senders());
      write(wiring.receivers);
      write(wiring.senders);
    }
  }

  private void writeFaults(List<Fault> faults) throws IOException {
    out.writeInt(faults.size());
    for (Fault fault : faults) {
      if (fault instanceof Fault.InPopulation population) {
        out.writeUTF("a value of \"" + population.name() + "\" is not finite");
      } else if (fault instanceof Fault.InSynapses group) {
        out.writeUTF("a weight or variable of \"" + group.name() + "\" is not finite");
      } else if (fault instanceof Fault.InCondition) {
        out.writeUTF("the condition that ends a phase is not finite");
      } else {
        String member = ((Fault.Unsettled) fault).block().populations().get(0);
        out.writeUTF("the block of \"" + member + "\" did not settle");
      }
    }
  }

  private void write(Region region) throws IOException {
    write(
        region.array(), region.offset(), region.size(state.memory) / region.rows(), region.rows());
  }

  private void write(int... values) throws IOException {
    out.writeInt(values.length);
    for (int value : values) {
      out.writeInt(value);
    }
  }
}
