package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.Synapses.Effect;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Routine;
import dev.ganglion.engine.internal.program.Statement;
import dev.ganglion.engine.internal.program.Statement.Below;
import dev.ganglion.engine.internal.program.Statement.Same;
import dev.ganglion.expression.Operator;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** What a step means: the one place that puts a circuit's parts in order. */
public final class Lowering {
  private static final Real NOTHING_YET = new Real.Constant(Double.NEGATIVE_INFINITY);

  private final Network network;
  private final Code code;

  private Lowering(Network network, List<Fault> faults) {
    this.network = network;
    code = new Code(faults);
  }

  public static Program lower(Network network) {
    List<Fault> faults = new ArrayList<>();
    Routine start = new Lowering(network, faults).start();
    Routine step = new Lowering(network, faults).step();
    Routine forecast = new Lowering(network, faults).forecast();
    return new Program(network, start, step, forecast, List.copyOf(faults));
  }

  private Routine start() {
    network.neurons.values().forEach(neurons -> neurons.initialize(code));
    return code.finish();
  }

  private Routine step() {
    network.circuit.stages().forEach(this::stage);
    for (Pathway pathway : network.pathways.values()) {
      if (pathway.group.effect() == Effect.JUMP && !startsInBlock(pathway.group)) {
        pathway.advance(code);
        pathway.jump(code);
      }
      pathway.finish(code);
    }
    // No rule reads another synapse's weight, so one pass equals computing first and then applying.
    code.when(
        new Same(network.frozen.first(), Int.zero()),
        () -> network.learning.values().forEach(rule -> rule.learn(code)));
    network.lines.push(code);
    return code.finish();
  }

  /** Just the stages that the forecast needs, none of which depends on the coming sample. */
  private Routine forecast() {
    Set<String> needed = new HashSet<>();
    network.circuit.forecast().ifPresent(port -> needed.add(port.population()));
    List<Stage> stages = new ArrayList<>(network.circuit.stages());
    for (int k = stages.size() - 1; k >= 0; k--) {
      List<String> members = stages.get(k).populations();
      if (members.stream().noneMatch(needed::contains)) {
        stages.remove(k);
        continue;
      }
      pathways(group -> group.isImmediate() && members.contains(group.to().population()))
          .forEach(pathway -> needed.add(pathway.group.from().population()));
    }
    stages.forEach(this::stage);
    return code.finish();
  }

  private void stage(Stage stage) {
    pathways(g -> g.effect() != Effect.JUMP && stage.populations().contains(g.to().population()))
        .forEach(pathway -> pathway.advance(code));
    if (stage instanceof Stage.Update update) {
      gather(update.population(), dendrite -> true);
      network.neurons(update.population()).update(code, false);
    } else {
      settle(network.circuit.settleBlocks().indexOf(stage));
    }
  }

  private void settle(int number) {
    Network.Block block = network.blocks.get(number);
    Stage.Settle stage = block.stage();
    List<String> members = stage.populations();
    Predicate<Synapses> inner =
        group -> group.isImmediate() && members.contains(group.from().population());
    Predicate<Port> changes = port -> !pathways(inner.and(g -> g.to().equals(port))).isEmpty();
    boolean converges = stage.tolerance().isPresent();

    stage.reset().forEach(name -> network.neurons(name).reset(code));
    members.forEach(name -> gather(name, changes.negate()));
    code.store(block.iteration(), Int.zero());
    code.store(block.unsettled(), Int.one());
    code.add(new Statement.Observe(number, block.iteration()));
    Below allowed = new Below(block.iteration(), Int.of(stage.iterations()));
    Same unsettled = new Same(block.unsettled(), Int.one());
    code.repeat(
        converges ? new Statement.Both(unsettled, allowed) : allowed,
        () -> {
          code.store(block.unsettled(), Int.zero());
          for (String name : members) {
            Neurons neurons = network.neurons(name);
            gather(name, changes);
            neurons.update(code, converges);
            stage
                .tolerance()
                .ifPresent(most -> neurons.flagUnsettled(code, most, block.unsettled()));
          }
          pathways(g -> g.effect() == Effect.JUMP && members.contains(g.from().population()))
              .forEach(pathway -> pathway.jump(code));
          code.increment(block.iteration());
          code.add(new Statement.Observe(number, block.iteration()));
        });
    code.when(unsettled, () -> code.fail(new Fault.Unsettled(stage)));
    Real used = Real.of(block.iteration());
    code.store(block.total().first(), block.total().first().plus(used));
    Real.Cell most = block.most().first();
    code.when(Real.apply(Operator.GREATER, used, most), () -> code.store(most, used));
  }

  private void gather(String population, Predicate<Port> wanted) {
    Neurons neurons = network.neurons(population);
    for (String dendrite : neurons.population.dendrites()) {
      Port port = new Port(population, dendrite);
      if (wanted.test(port)) {
        pool(neurons, neurons.region(dendrite), pathways(group -> group.to().equals(port)));
      }
    }
  }

  /** Sums a dendrite's inputs or takes their maximum. With no input it is 0. */
  private void pool(Neurons neurons, Region dendrite, List<Pathway> pathways) {
    boolean max = pathways.get(0).group.effect() == Effect.MAX;
    Operator combine = max ? Operator.MAX : Operator.ADD;
    if (pathways.stream().allMatch(pathway -> pathway.table instanceof SynapseTable.Unrolled)) {
      // Here it is known which input comes first, which shortens the inner loop's critical path.
      Set<Int> reached = new HashSet<>();
      for (Pathway pathway : pathways) {
        pathway.deliver(
            code,
            (i, input) ->
                code.store(
                    dendrite.at(i),
                    reached.add(i) ? input : Real.apply(combine, dendrite.at(i), input)));
      }
      return;
    }
    neurons.fill(code, dendrite, i -> max ? NOTHING_YET : Real.zero());
    for (Pathway pathway : pathways) {
      pathway.deliver(
          code,
          (i, input) -> code.store(dendrite.at(i), Real.apply(combine, dendrite.at(i), input)));
    }
    if (max) {
      neurons.fill(
          code,
          dendrite,
          i -> {
            Real reached = Real.apply(Operator.UNEQUAL, dendrite.at(i), NOTHING_YET);
            return Real.apply(Operator.IF, reached, dendrite.at(i), Real.zero());
          });
    }
  }

  private boolean startsInBlock(Synapses group) {
    return network.circuit.settleBlocks().stream()
        .anyMatch(block -> block.populations().contains(group.from().population()));
  }

  private List<Pathway> pathways(Predicate<Synapses> test) {
    return network.pathways.values().stream().filter(pathway -> test.test(pathway.group)).toList();
  }
}
