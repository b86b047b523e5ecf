package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One synapse group's memory, and the code that carries activity through it. */
public final class Pathway {
  /** Less than half the spacing of the largest doubles. */
  private static final double CANNOT_OVERFLOW = 1e290;

  public final Synapses group;
  public final Region weights;

  /** The weight, constants, state and traces of each synapse, by their names in formulas. */
  public final Map<String, Region> variables = new LinkedHashMap<>();

  /** The traces that are kept for each neuron instead. */
  public final Map<String, NeuronTrace> neuronTraces = new LinkedHashMap<>();

  final SynapseDetails details;
  final SynapseTable table;
  final Neurons sender;
  final Neurons receiver;
  final Fault fault;
  final Formulas formulas;

  /** What formulas read with the synapse's delay, and what they read at the receiver. */
  final Map<String, Port> presynaptic;

  final Map<String, Region> postsynaptic = new HashMap<>();
  private final Circuit circuit;
  private final DelayLines lines;
  private final boolean byEvent;
  private final List<Region> perSynapse = new ArrayList<>();
  private final @Nullable SpikeQueue queue;

  Pathway(Synapses group, SynapseTable table, Network network) {
    this.group = group;
    this.table = table;
    circuit = network.circuit;
    lines = network.lines;
    details = circuit.model().details(group);
    sender = network.neurons(group.from().population());
    receiver = network.neurons(group.to().population());
    fault = new Fault.InSynapses(group.name());
    byEvent = isByEvent(group, circuit);
    MemoryLayout layout = network.layout;
    formulas =
        new Formulas(
            circuit.parameters(),
            ownFormulas().anyMatch(Expression::isRandom)
                ? layout.stream("synapses/" + group.name())
                : 0);
    presynaptic = new HashMap<>(details.presynaptic());
    details.postsynaptic().forEach((name, port) -> postsynaptic.put(name, network.region(port)));
    weights = allocate(layout);
    variables.put(
        Plasticity.WEIGHT,
        group.plasticity().isPresent()
            ? layout.saved("weights/" + group.name(), weights)
            : weights);
    for (SynapseDetails.Variable variable : details.variables()) {
      Region region = allocate(layout);
      variables.put(
          variable.name(),
          variable.constant()
              ? region
              : layout.saved("synapses/" + group.name() + "." + variable.name(), region));
    }
    queue =
        byEvent && group.delay().longest() > 0
            ? new SpikeQueue(group, sender.size(), (SparseTable) table, layout)
            : null;
  }

  static boolean isByEvent(Synapses group, Circuit circuit) {
    return group.from().isOutput() && circuit.population(group.from().population()).isSpiking();
  }

  /** The formulas of the synapses themselves, apart from their rule. */
  public Stream<Expression> ownFormulas() {
    return Stream.of(
            details.stateFormulas(),
            details.dynamics().draws().stream().map(Assignment::formula),
            details.targets().stream().flatMap(target -> target.formula().stream()))
        .flatMap(some -> some);
  }

  Region allocate(MemoryLayout layout) {
    Region region = table.allocate(layout);
    perSynapse.add(region);
    return region;
  }

  /** Draws the synapses, their weights and their other variables for one seed. */
  public Wiring load(Memory memory, long seed) {
    Wiring wiring = new Wiring(group, circuit, seed);
    if (table instanceof SparseTable sparse) {
      sparse.load(memory, wiring);
      perSynapse.forEach(region -> memory.reals[region.array()] = new double[wiring.size()]);
    }
    if (queue != null) {
      queue.load(memory, wiring);
    }
    load(memory, wiring, Plasticity.WEIGHT, "weight", group.weight());
    details
        .variables()
        .forEach(
            v ->
                load(
                    memory,
                    wiring,
                    v.name(),
                    (v.constant() ? "constants." : "state.") + v.name(),
                    v.initial()));
    return wiring;
  }

  private void load(
      Memory memory, Wiring wiring, String variable, String key, Synapses.Values values) {
    IntToDoubleFunction initial =
        wiring.values(values, key, (name, k) -> region(name).get(memory, k));
    Region region = region(variable);
    for (int k = 0; k < wiring.size(); k++) {
      region.set(memory, k, initial.applyAsDouble(k));
    }
  }

  public boolean isSound(Memory memory, Wiring wiring, long steps) {
    return queue == null || queue.isSound(memory, wiring, steps);
  }

  public Region region(String variable) {
    return Objects.requireNonNull(variables.get(variable), variable);
  }

  /** How threads may share work on these synapses that computes the formulas. */
  List<Slice> slices(Stream<Expression> computed) {
    boolean sortedByDelay = byEvent && ((SparseTable) table).delaysVary();
    return sortedByDelay || computed.anyMatch(Expression::isRandom)
        ? List.of(Slice.whole(receiver.size()))
        : receiver.slices;
  }

  /** Whether spikes reach a dendrite, and so must arrive before their receivers update. */
  boolean arrivesEarly() {
    return !details.targets().get(0).isJump() && details.targets().get(0).formula().isEmpty();
  }

  /** Whether this step's spikes may arrive in this step, and so must be queued first. */
  private boolean departsFirst() {
    return !arrivesEarly() || group.isImmediate();
  }

  /** Finds this step's arrivals. It runs once a step, before anything is delivered. */
  void advance(Code code) {
    if (queue != null) {
      if (departsFirst()) {
        queue.depart(code, sender.firing());
      }
      queue.collect(code);
    }
  }

  /** Runs once a step, after every population has updated. */
  void finish(Code code) {
    if (queue != null && !departsFirst()) {
      queue.depart(code, sender.firing());
    }
  }

  /** Hands what each synapse brings to a target to the sink, with the neuron that receives it. */
  void deliver(Code code, SynapseDetails.Target target, Slice slice, BiConsumer<Int, Real> sink) {
    Consumer<SynapseTable.Synapse> plain =
        s ->
            sink.accept(
                s.receiver(),
                target
                    .formula()
                    .map(f -> value(f, s, formulas))
                    .orElseGet(() -> read(Plasticity.WEIGHT, s)));
    if (target.isJump() || (byEvent && target.formula().isEmpty())) {
      forEachArrival(code, slice, plain);
    } else if (target.formula().isPresent()) {
      table.forEach(code, slice, plain);
    } else {
      table.forEach(
          code,
          slice,
          s ->
              sink.accept(
                  s.receiver(), read(Plasticity.WEIGHT, s).times(delayed(group.from(), s))));
    }
  }

  /** Adds what arriving spikes bring to the state variables that they aim at. */
  void jump(Code code, Slice slice, boolean skipsHeld) {
    for (SynapseDetails.Target target :
        details.targets().stream().filter(SynapseDetails.Target::isJump).toList()) {
      String variable = target.port().variable();
      deliver(
          code,
          target,
          slice,
          (i, brought) -> {
            Real.Cell cell = receiver.region(variable).at(i);
            Real amount = brought.isRandom() ? code.let(brought) : brought;
            code.when(
                skipsHeld && receiver.population.isSpiking()
                    ? receiver.firing().isFree(variable, i)
                    : Real.one(),
                () -> code.store(cell, cell.plus(amount)));
            if (!(amount instanceof Real.Constant fixed
                && Math.abs(fixed.value()) < CANNOT_OVERFLOW)) {
              code.requireFinite(cell, receiver.fault);
            }
          });
    }
  }

  void forEachArrival(Code code, Slice slice, Consumer<SynapseTable.Synapse> body) {
    if (queue != null) {
      queue.forEachArrival(code, slice, body);
    } else {
      ((SparseTable) table).forEachOfSenders(code, slice, sender.firing().spikes(), body);
    }
  }

  /** Visits the senders whose spikes arrive now. All synapses have the same delay. */
  void forEachArrivingSender(Code code, Consumer<Int> body) {
    (queue != null ? queue.senders() : sender.firing().spikes()).forEach(code, body);
  }

  /** The names of all that each synapse has. */
  public List<String> names() {
    return Stream.concat(variables.keySet().stream(), neuronTraces.keySet().stream()).toList();
  }

  /** Visits the synapses onto the neurons that have just spiked. */
  void forEachOntoSpike(Code code, Slice slice, Consumer<SynapseTable.Synapse> body) {
    ((SparseTable) table).forEachOfReceivers(code, receiver.firing().spikes(slice), body);
  }

  /** A formula for one synapse, drawing from the stream of the synapses or of their rule. */
  Real value(Expression formula, SynapseTable.Synapse synapse, Formulas owner) {
    return owner.translate(formula, name -> read(name, synapse));
  }

  /** A formula for the k-th synapse of a wiring. */
  public Real value(Expression formula, Wiring wiring, int k) {
    SynapseTable.Synapse synapse = SynapseTable.Synapse.of(wiring, k);
    // What lives only while a synapse is updated is no longer known.
    return formulas.translate(
        formula,
        name ->
            name.startsWith("#") || name.startsWith(NeuronDetails.OWN)
                ? new Real.Constant(Double.NaN)
                : read(name, synapse));
  }

  Real read(String name, SynapseTable.Synapse synapse) {
    if (name.equals("i") || name.equals("j")) {
      return Real.of(name.equals("i") ? synapse.receiver() : synapse.sender());
    }
    Port pre = presynaptic.get(name);
    if (pre != null) {
      return delayed(pre, synapse);
    }
    Region post = postsynaptic.get(name);
    if (post != null) {
      return post.length() == 1
          ? synapse.perSender().apply(post.first())
          : post.at(synapse.receiver());
    }
    NeuronTrace trace = neuronTraces.get(name);
    if (trace != null) {
      return trace.at(synapse);
    }
    Optional<Real> shared = name.equals(Plasticity.WEIGHT) ? sharedWeight() : Optional.empty();
    return shared.orElseGet(() -> synapse.own().apply(region(name)));
  }

  private Real delayed(Port port, SynapseTable.Synapse synapse) {
    boolean mayBeZero = group.delay().shortest() == 0;
    return synapse
        .perSender()
        .apply(lines.read(port, synapse.sender(), synapse.delay(), mayBeZero));
  }

  /** The weight, if it is fixed and the same for all. */
  Optional<Real> sharedWeight() {
    return group.plasticity().isEmpty()
            && group.weight() instanceof Synapses.Formula formula
            && formula.expression().fold(circuit.parameters()) instanceof Expression.Constant fixed
        ? Optional.of(new Real.Constant(fixed.value()))
        : Optional.empty();
  }
}
