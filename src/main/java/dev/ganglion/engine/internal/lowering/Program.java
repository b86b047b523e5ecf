package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.model.Order;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Routine;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A lowered circuit, the same for every seed.
 *
 * @param start sets the neurons' initial state
 * @param step takes one step
 * @param forecast takes as much of a step as the forecast needs
 * @param outputs computes the rate neurons' outputs from their state
 * @param blocks the parts of each settle block, for a study of its convergence
 * @param faults what the routines' failures mean, from 1 up
 */
public record Program(
    Network network,
    Phases phases,
    Routine start,
    Routine step,
    Routine forecast,
    Routine outputs,
    List<Inner> blocks,
    List<Fault> faults) {
  /** One routine puts a block's members into their initial state, and one takes an iteration. */
  public record Inner(Routine reset, Routine iteration) {}

  public static Program of(Circuit circuit, Strategy strategy) {
    Network own = new Network(circuit, strategy);
    Phases phases = new Phases(own, strategy);
    Map<Fault, Integer> faults = new LinkedHashMap<>();
    Function<Consumer<Code>, Routine> routine =
        body -> {
          Code code = new Code(own.layout, faults);
          body.accept(code);
          return code.finish();
        };
    Function<BiConsumer<Network, Code>, Routine> inPhase =
        body ->
            routine.apply(
                code -> phases.withParameters(code, network -> body.accept(network, code)));
    List<Inner> blocks = new ArrayList<>();
    for (Order.Turn turn : circuit.model().order().turns()) {
      if (turn instanceof Order.Block block) {
        int number = blocks.size();
        blocks.add(
            new Inner(
                inPhase.apply(
                    (network, code) ->
                        block.populations().forEach(name -> network.neurons(name).reset(code))),
                inPhase.apply(
                    (network, code) -> {
                      block
                          .populations()
                          .forEach(name -> network.neurons(name).refreshOutput(code));
                      new Lowering(network, code).iterate(block, network.blocks.get(number));
                    })));
      }
    }
    return new Program(
        own,
        phases,
        routine.apply(code -> own.neurons.values().forEach(neurons -> neurons.initialize(code))),
        routine.apply(
            code -> {
              phases.enter(code);
              phases.withParameters(code, network -> new Lowering(network, code).step());
              phases.leave(code);
            }),
        routine.apply(
            code -> {
              phases.enter(code);
              phases.withParameters(code, network -> new Lowering(network, code).forecast());
            }),
        inPhase.apply(
            (network, code) ->
                network.neurons.values().forEach(neurons -> neurons.refreshOutput(code))),
        blocks,
        List.copyOf(faults.keySet()));
  }
}
