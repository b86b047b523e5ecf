package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.internal.model.Order;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.circuit.internal.model.Watch;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Statement;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** What a step means: the one place that puts a circuit's parts in order. */
public final class Lowering {
  private final Network network;
  private final Order order;
  private final Code code;
  private final Map<String, Inputs> inputs = new LinkedHashMap<>();

  Lowering(Network network, Code code) {
    this.network = network;
    this.code = code;
    order = network.circuit.model().order();
    network.neurons.forEach((name, neurons) -> inputs.put(name, new Inputs(neurons, code)));
    network.pathways.values().forEach(p -> inputs(p.group.to().population()).pathways.add(p));
  }

  void step() {
    learn(rule -> true, Learning::periodic);
    order.turns().forEach(this::take);
    network.watches.forEach(this::watch);
    for (Port dendrite : order.lateDendrites()) {
      fill(dendrite.population(), dendrite::equals);
    }

    network.pathways.values().stream()
        .filter(pathway -> !pathway.arrivesEarly())
        .forEach(pathway -> pathway.advance(code));
    network.pathways.values().forEach(pathway -> pathway.finish(code));
    network.synapseStates.values().forEach(state -> state.beforeDelivery(code));
    network.learning.values().forEach(learning -> learning.always(code));
    learn(SynapseDetails.Rule::learnsFirst, Learning::early);
    network.neurons.values().forEach(neurons -> neurons.addBackground(code));
    Set<String> settling =
        network.blocks.stream()
            .flatMap(b -> b.stage().populations().stream())
            .collect(Collectors.toSet());
    inputs
        .values()
        .forEach(
            each -> each.jump(pathway -> !settling.contains(pathway.group.from().population())));
    network.synapseStates.values().forEach(state -> state.afterDelivery(code));

    // No rule reads another group's weight, so one pass equals computing first and then applying.
    learn(rule -> !rule.learnsFirst(), Learning::early);
    learn(rule -> true, Learning::late);
    resetLate(network.neurons.keySet().stream().filter(name -> !settling.contains(name)).toList());
    network.lines.push(code);
  }

  /** Just the turns that the forecast needs, none of which depends on the coming sample. */
  void forecast() {
    Set<String> needed = new HashSet<>();
    network.circuit.forecast().ifPresent(port -> needed.add(port.population()));
    Deque<Order.Turn> turns = new ArrayDeque<>();
    for (int k = order.turns().size() - 1; k >= 0 && !needed.isEmpty(); k--) {
      Order.Turn turn = order.turns().get(k);
      if (turn.populations().stream().anyMatch(needed::contains)) {
        turns.push(turn);
        order.links().stream()
            .filter(
                link -> turn.populations().contains(link.to().population()) && !isLate(link.to()))
            .forEach(link -> needed.add(link.from().population()));
      }
    }
    turns.forEach(this::take);
  }

  private void take(Order.Turn turn) {
    for (String name : turn.populations()) {
      arrive(name, dendrite -> !isLate(dendrite));
    }
    if (turn instanceof Order.Block block) {
      settle(block);
      return;
    }
    Order.Together coupled = (Order.Together) turn;
    List<Neurons> members = coupled.members().stream().map(network::neurons).toList();
    int trials = members.stream().mapToInt(Neurons::trials).max().orElseThrow();
    Predicate<Port> changes = trials == 0 ? dendrite -> false : changesWithin(turn);
    for (int stage = 0; stage <= trials; stage++) {
      Predicate<Port> wanted = stage == 0 ? dendrite -> !isLate(dendrite) : changes;
      for (String relay : coupled.relays()) {
        inputs(relay).gather(wanted);
        network.neurons(relay).update(code, false);
      }
      // A member without stages reads its dendrites in the first, and moves in the last.
      for (Neurons member : members) {
        if (stage <= member.trials()) {
          code.every(member.details.every(), () -> inputs(member.population.name()).gather(wanted));
        }
      }
      for (Neurons member : members) {
        int own = stage - (trials - member.trials());
        if (own >= 0) {
          code.every(member.details.every(), () -> member.stage(code, own, false));
        }
      }
    }
  }

  private void settle(Order.Block turn) {
    Stage.Settle stage = turn.stage();
    int number = network.circuit.settleBlocks().indexOf(stage);
    Network.Block block = network.blocks.get(number);
    Predicate<Port> changes = changesWithin(turn);

    stage.reset().forEach(name -> network.neurons(name).reset(code));
    stage
        .populations()
        .forEach(
            name -> inputs(name).gather(dendrite -> !changes.test(dendrite) && !isLate(dendrite)));
    turn.start()
        .forEach(setting -> network.neurons(setting.port().population()).set(code, setting));
    code.store(block.iteration(), Int.zero());
    code.store(block.unsettled(), Int.one());
    code.add(new Statement.Observe(number, block.iteration()));
    Statement.Test allowed = new Statement.Below(block.iteration(), Int.of(stage.iterations()));
    Statement.Test unsettled = new Statement.Same(block.unsettled(), Int.one());
    code.repeat(
        stage.tolerance().isPresent() ? new Statement.Both(unsettled, allowed) : allowed,
        () -> {
          iterate(turn, block);
          code.increment(block.iteration());
          code.add(new Statement.Observe(number, block.iteration()));
        });
    code.when(unsettled, () -> code.fail(new Fault.Unsettled(stage)));
    Real used = Real.of(block.iteration());
    code.store(block.total().first(), block.total().first().plus(used));
    Real.Cell most = block.most().first();
    code.when(Real.apply(Operator.GREATER, used, most), () -> code.store(most, used));
  }

  /** One iteration of a settle block. */
  void iterate(Order.Block turn, Network.Block block) {
    List<String> members = turn.populations();
    OptionalDouble tolerance = turn.stage().tolerance();
    code.store(block.unsettled(), Int.zero());
    for (String name : members) {
      Neurons neurons = network.neurons(name);
      inputs(name).gather(changesWithin(turn));
      neurons.update(code, tolerance.isPresent());
      tolerance.ifPresent(most -> neurons.flagUnsettled(code, most, block.unsettled()));
    }
    members.forEach(
        name -> inputs(name).jump(pathway -> members.contains(pathway.group.from().population())));
    resetLate(members);
  }

  /** The dendrites that read the populations of their own turn, and so move during it. */
  private Predicate<Port> changesWithin(Order.Turn turn) {
    Set<Port> linked =
        order.links().stream()
            .filter(link -> turn.populations().contains(link.from().population()))
            .map(Order.Link::to)
            .collect(Collectors.toSet());
    return dendrite ->
        !isLate(dendrite)
            && (linked.contains(dendrite) || inputs(dendrite.population()).readsReceiver(dendrite));
  }

  private boolean isLate(Port dendrite) {
    return order.lateDendrites().contains(dendrite);
  }

  /** Finds the delayed spikes that reach some dendrites in this step. */
  private void arrive(String population, Predicate<Port> dendrites) {
    inputs(population).pathways.stream()
        .filter(p -> p.arrivesEarly() && dendrites.test(p.group.to()))
        .forEach(p -> p.advance(code));
  }

  private void fill(String population, Predicate<Port> dendrites) {
    arrive(population, dendrites);
    inputs(population).gather(dendrites);
  }

  private void learn(Predicate<SynapseDetails.Rule> wanted, BiConsumer<Learning, Code> part) {
    code.when(
        new Statement.Same(network.frozen.first().plus(network.paused), Int.zero()),
        () ->
            network.learning.forEach(
                (name, learning) -> {
                  if (wanted.test(
                      Objects.requireNonNull(network.pathways.get(name)).details.rule())) {
                    part.accept(learning, code);
                  }
                }));
  }

  private void resetLate(List<String> populations) {
    populations.stream()
        .map(network::neurons)
        .filter(n -> n.population.isSpiking())
        .forEach(n -> n.firing().resetLate(code));
  }

  /** Keeps the first value that leaves a watch's bounds. The loader has judged a constant one. */
  private void watch(Network.Watched watched) {
    Watch watch = watched.watch();
    Neurons neurons = watched.neurons();
    Expression formula = watch.value().fold(network.circuit.parameters());
    if (formula instanceof Expression.Constant) {
      return;
    }
    boolean fixed =
        formula.names().stream()
            .allMatch(name -> name.equals("i") || neurons.details.listed().containsKey(name));
    Real.Cell seen = watched.seen().first();
    code.every(
        fixed ? 1 << 12 : watch.every(),
        () ->
            code.when(
                Real.apply(Operator.NOT, seen),
                () ->
                    code.loop(
                        Int.zero(),
                        Int.of(neurons.size()),
                        i -> {
                          Real value = code.let(neurons.value(formula, i));
                          Real inside =
                              Real.apply(
                                  Operator.CLIP,
                                  value,
                                  new Real.Constant(watch.low()),
                                  new Real.Constant(watch.high()));
                          code.when(
                              value.minus(inside),
                              () -> {
                                code.store(seen, Real.one());
                                code.store(watched.seen().at(Int.one()), value);
                              });
                        })));
  }

  private Inputs inputs(String population) {
    return Objects.requireNonNull(inputs.get(population));
  }
}
