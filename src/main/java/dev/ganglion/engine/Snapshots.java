package dev.ganglion.engine;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.Structure;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.engine.internal.lowering.Neurons;
import dev.ganglion.engine.internal.lowering.Wiring;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.internal.Exponentials;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
    state.network.learning.forEach(
        (group, learning) -> {
          for (String trace : state.pathway(group).neuronTraces.keySet()) {
            Probe values = state.synapses(group, trace, trace);
            entries.put("traces/" + group + "." + trace, bits(values.size(), values::get));
          }
          if (learning.dropsTimes()) {
            entries.put(
                "touched/" + group, bits(state.wiring(group).size(), k -> (double) (steps - 1)));
          }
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
    // A step lets a dendrite or a draw be NaN, as long as nothing comes of it.
    Set<Region> unchecked = new HashSet<>();
    for (Neurons neurons : state.network.neurons.values()) {
      Stream.concat(
              neurons.population.dendrites().stream(),
              neurons.population.draws().stream().map(Assignment::variable))
          .forEach(v -> unchecked.add(neurons.region(v)));
    }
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
              if (layout.isOptional(name) && !checkpoint.entries.containsKey(name)) {
                return;
              }
              double[] values = reals(entry(checkpoint, name, region.size(memory)));
              if (!unchecked.contains(region)
                  && !name.startsWith("history/")
                  && Arrays.stream(values).anyMatch(Double::isNaN)) {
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
    state.network.learning.forEach(
        (group, learning) -> restoreTraces(checkpoint, state, group, learning.dropsTimes()));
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

  /**
   * Names, descriptions, theories, the initial values of learned weights and some parameters may
   * differ.
   */
  static void requireSameCircuit(Checkpoint checkpoint, Circuit circuit) {
    Circuit saved = checkpoint.circuit();
    String other =
        saved.name().equals(circuit.name()) || saved.name().equals(saved.source())
            ? "the populations or their order of updates differ"
            : "it is of \"" + saved.name() + "\", not \"" + circuit.name() + "\"";
    if (!names(saved).equals(names(circuit))) {
      throw foreign(checkpoint, other);
    }
    Map<String, Double> changed = changedParameters(saved, circuit);
    if (!changed.isEmpty()) {
      change(saved, circuit)
          .ifPresent(
              cause -> {
                throw foreign(checkpoint, cause);
              });
      saved = saved.with(changed);
    }
    if (!saved.populations().equals(circuit.populations())
        || !saved.model().neuronDetails().equals(circuit.model().neuronDetails())
        || !saved.stages().equals(circuit.stages())) {
      throw foreign(checkpoint, other);
    }
    if (!lasting(saved).equals(lasting(circuit))) {
      throw foreign(checkpoint, "the synapses differ");
    }
  }

  /** A checkpoint may hold a trace as it was at the synapse's last spike, so it catches up here. */
  private static void restoreTraces(
      Checkpoint checkpoint, State state, String group, boolean timed) {
    Wiring wiring = state.wiring(group);
    state
        .pathway(group)
        .neuronTraces
        .forEach(
            (name, trace) -> {
              double[] values =
                  reals(entry(checkpoint, "traces/" + group + "." + name, wiring.size()));
              double[] times =
                  timed ? reals(entry(checkpoint, "touched/" + group, wiring.size())) : null;
              for (int k = 0; k < values.length; k++) {
                double steps =
                    times == null ? 0 : Math.max(0, (double) (checkpoint.steps() - 1) - times[k]);
                trace
                    .values()
                    .set(
                        state.memory,
                        trace.neurons(wiring)[k],
                        values[k] * Exponentials.exp(steps * trace.decay()));
              }
            });
  }

  /** Why a run cannot go on with other parameters, if it cannot. */
  static Optional<String> change(Circuit before, Circuit after) {
    return Structure.difference(before, after)
        .map(
            difference -> {
              Map<String, Double> changed = changedParameters(before, after);
              String name =
                  changed.keySet().stream()
                      .filter(each -> changes(before, each, changed))
                      .findFirst()
                      .orElse(changed.keySet().iterator().next());
              return "it has %1$s = %2$s where this run has %3$s, which changes %4$s; set %1$s=%2$s"
                  .formatted(
                      name,
                      new Constant(before.parameters().getOrDefault(name, 0.0)),
                      new Constant(changed.getOrDefault(name, 0.0)),
                      difference);
            });
  }

  private static boolean changes(Circuit circuit, String name, Map<String, Double> values) {
    try {
      return Structure.difference(circuit, circuit.with(name, values.getOrDefault(name, 0.0)))
          .isPresent();
    } catch (InputException onlyWithTheOthers) {
      return true;
    }
  }

  private static Map<String, Double> changedParameters(Circuit before, Circuit after) {
    Map<String, Double> changed = new LinkedHashMap<>(after.parameters());
    changed
        .entrySet()
        .removeIf(
            e ->
                before.parameters().getOrDefault(e.getKey(), e.getValue()).doubleValue()
                    == e.getValue());
    return changed;
  }

  private static List<String> names(Circuit circuit) {
    return circuit.populations().stream().map(Population::name).toList();
  }

  private static List<List<Object>> lasting(Circuit circuit) {
    return circuit.synapses().stream()
        .map(group -> lasting(group, circuit.model().details(group)))
        .toList();
  }

  private static List<Object> lasting(Synapses group, SynapseDetails details) {
    return List.of(
        details,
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
