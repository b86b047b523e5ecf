package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.expression.Operator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The recent values of every port that a synapse reads late, each in a ring of whole steps. */
final class DelayLines {
  private record Ring(Region values, int steps, int width) {
    Real.Cell at(Int neuron, Int delay) {
      return values.at(new Int.Tick().minus(delay).mask(steps - 1).times(width).plus(neuron));
    }
  }

  private final Function<Port, Region> current;
  private final Map<Port, Ring> rings = new LinkedHashMap<>();

  DelayLines(Circuit circuit, Function<Port, Region> current, MemoryLayout layout) {
    this.current = current;
    Map<Port, Integer> longest = new LinkedHashMap<>();
    for (Synapses group : circuit.synapses()) {
      int delay = group.delay().longest();
      SynapseDetails details = circuit.model().details(group);
      if (!Pathway.isByEvent(group, circuit) && details.targets().get(0).formula().isEmpty()) {
        longest.merge(group.from(), delay, Math::max);
      }
      details.presynaptic().values().forEach(port -> longest.merge(port, delay, Math::max));
      group
          .plasticity()
          .ifPresent(
              rule -> rule.presynaptic().values().forEach(p -> longest.merge(p, delay, Math::max)));
    }
    longest.forEach(
        (port, delay) -> {
          if (delay > 0) {
            int steps = Integer.highestOneBit(2 * delay - 1);
            int width = current.apply(port).length();
            Region values = layout.saved("history/" + port, layout.reals(steps * width));
            rings.put(port, new Ring(values, steps, width));
          }
        });
  }

  /** What a sender sent some steps ago; {@code mayBeZero} if a varying delay can be 0. */
  Real read(Port port, Int sender, Int delay, boolean mayBeZero) {
    Real now = current.apply(port).at(sender);
    if (delay.equals(Int.zero())) {
      return now;
    }
    Real earlier = Objects.requireNonNull(rings.get(port)).at(sender, delay);
    return mayBeZero ? Real.apply(Operator.IF, Real.of(delay), earlier, now) : earlier;
  }

  /** Ends a step by overwriting the oldest values with the newest. */
  void push(Code code) {
    rings.forEach(
        (port, ring) ->
            code.each(
                ring.width(), j -> code.store(ring.at(j, Int.zero()), current.apply(port).at(j))));
  }
}
