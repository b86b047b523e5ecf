package dev.ganglion.engine;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.expression.Expression.Constant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Copies a simulation's state into a checkpoint, and back into one of the same circuit. */
final class Snapshots {
  private Snapshots() {}

  static Checkpoint take(State state, long seed, long steps) {
    Memory memory = state.memory;
    MemoryLayout layout = state.network.layout;
    Map<String, long[]> entries = new LinkedHashMap<>();
    layout
        .savedReals()
        .forEach(
            (name, region) ->
                entries.put(name, bits(region.size(memory), k -> region.get(memory, k))));
    layout
        .savedInts()
        .forEach(
            (name, region) -> {
              int[] array = memory.ints[region.array()];
              int end = region.offset() + region.length();
              entries.put(
                  name, Arrays.stream(array, region.offset(), end).asLongStream().toArray());
            });
    List<String> streams = layout.streamNames();
    for (int k = 0; k < streams.size(); k++) {
      entries.put("random/" + streams.get(k), new long[] {memory.streams[k]});
    }
    state.wirings.forEach((name, w) -> entries.put("wiring/" + name, new long[] {w.checksum()}));
    return new Checkpoint("checkpoint", state.network.circuit.toJson(), seed, steps, entries);
  }

  static void restore(Checkpoint checkpoint, State state) {
    Memory memory = state.memory;
    MemoryLayout layout = state.network.layout;
    state.wirings.forEach(
        (name, wiring) -> {
          if (entry(checkpoint, "wiring/" + name, 1)[0] != wiring.checksum()) {
            throw foreign(checkpoint, "the synapses of \"" + name + "\" are wired differently");
          }
        });
    layout
        .savedReals()
        .forEach(
            (name, region) -> {
              double[] values = reals(entry(checkpoint, name, region.size(memory)));
              if (!Arrays.stream(values).allMatch(value -> !Double.isNaN(value))) {
                throw damaged(checkpoint, name);
              }
              IntStream.range(0, values.length).forEach(k -> region.set(memory, k, values[k]));
            });
    layout
        .savedInts()
        .forEach(
            (name, region) -> {
              long[] values = entry(checkpoint, name, region.length());
              for (int k = 0; k < values.length; k++) {
                memory.ints[region.array()][region.offset() + k] = (int) values[k];
              }
            });
    List<String> streams = layout.streamNames();
    Arrays.setAll(memory.streams, k -> entry(checkpoint, "random/" + streams.get(k), 1)[0]);
    state.network.neurons.forEach(
        (name, neurons) -> {
          if (!neurons.resume(memory)) {
            throw damaged(checkpoint, name);
          }
        });
    state.network.pathways.forEach(
        (name, pathway) -> {
          if (!pathway.isSound(memory, state.wiring(name), checkpoint.steps())) {
            throw damaged(checkpoint, name);
          }
        });
  }

  /** Names, descriptions and the initial values of learned weights may differ; nothing else. */
  static void requireSameCircuit(Checkpoint checkpoint, Circuit circuit) {
    Circuit saved = checkpoint.circuit();
    if (!saved.name().equals(circuit.name())
        && !saved.populations().equals(circuit.populations())) {
      throw foreign(
          checkpoint, "it is of \"" + saved.name() + "\", not \"" + circuit.name() + "\"");
    }
    saved
        .parameters()
        .forEach(
            (name, value) -> {
              double now = circuit.parameters().getOrDefault(name, value);
              if (now != value) {
                throw foreign(
                    checkpoint,
                    "it has %1$s = %2$s where this run has %3$s; set %1$s=%2$s"
                        .formatted(name, new Constant(value), new Constant(now)));
              }
            });
    if (!saved.populations().equals(circuit.populations())
        || !saved.stages().equals(circuit.stages())) {
      throw foreign(checkpoint, "the populations or their order of updates differ");
    }
    if (!lasting(saved).equals(lasting(circuit))) {
      throw foreign(checkpoint, "the synapses differ");
    }
  }

  private static List<List<Object>> lasting(Circuit circuit) {
    return circuit.synapses().stream().map(Snapshots::lasting).toList();
  }

  private static List<Object> lasting(Synapses group) {
    return List.of(
        group.name(),
        group.from(),
        group.to(),
        group.effect(),
        group.connectivity(),
        group.delay(),
        group.plasticity().isPresent() ? group.plasticity() : Optional.of(group.weight()));
  }

  private static long[] entry(Checkpoint checkpoint, String name, int length) {
    long[] values = checkpoint.entries.get(name);
    if (values == null || values.length != length) {
      throw damaged(checkpoint, name);
    }
    return values;
  }

  private static InputException foreign(Checkpoint checkpoint, String difference) {
    return new InputException(
        checkpoint.source + ": the checkpoint belongs to another circuit: " + difference);
  }

  private static InputException damaged(Checkpoint checkpoint, String name) {
    return new InputException(
        checkpoint.source + ": the checkpoint is damaged: \"" + name + "\" is missing or wrong");
  }

  static long[] bits(int count, IntToDoubleFunction values) {
    return IntStream.range(0, count)
        .mapToDouble(values)
        .mapToLong(Double::doubleToLongBits)
        .toArray();
  }

  static double[] reals(long[] bits) {
    return Arrays.stream(bits).mapToDouble(Double::longBitsToDouble).toArray();
  }
}
