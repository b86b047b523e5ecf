package dev.ganglion.engine;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.internal.model.Phase;
import dev.ganglion.engine.internal.Convergence;
import dev.ganglion.engine.internal.lowering.Network;
import dev.ganglion.engine.internal.lowering.Program;
import dev.ganglion.engine.internal.lowering.Wiring;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Interpreter;
import dev.ganglion.engine.internal.program.KernelCompiler;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.Region;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongToIntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A running circuit: its potentials, weights and random numbers. Each {@link #step} takes one
 * sample, updates the neurons, delivers their spikes and lets the synapses learn.
 *
 * <p>The same circuit, seed and samples give the same numbers. A step allocates no memory. A
 * simulation belongs to one thread at a time.
 *
 * <pre>{@code
 * Simulation simulation = Simulation.of(Circuit.shipped("biowta"), 1);
 * for (double sample : signal) {
 *   simulation.step(sample);
 *   int state = simulation.label();
 * }
 * double[][] learned = simulation.weights("w");
 * }</pre>
 */
public final class Simulation {
  /** The work that one settle block has done: in all steps together, and in its longest. */
  public record Settling(Stage.Settle block, long iterations, int most) {}

  /** A synapse and its present weight. */
  public record Synapse(int receiver, int sender, int delay, double weight) {}

  private record Rehearsal(State state, LongToIntFunction kernel, Probe forecast) {}

  final State state;
  private final long seed;
  private Simulator simulator;
  private LongToIntFunction kernel;
  private Region[] inputs;
  private final double[] single = new double[1];
  private @Nullable Region output;
  private long steps;
  private long samples;
  private double inputSquares;
  private @Nullable SimulationException failure;
  private @Nullable Rehearsal rehearsal;

  Simulation(Simulator simulator, long seed) {
    this.seed = seed;
    state = new State(simulator.program.network(), seed);
    // In this order the JIT is done with the interpreter by the time that the steps need it.
    int fault = new Interpreter(simulator.program.start(), state.memory).applyAsInt(0);
    state.wire(seed);
    bind(simulator);
    if (fault != 0) {
      Fault cause = simulator.program.faults().get(fault - 1);
      throw new InputException(
          new Diagnosis(program(), state, 0, 0).atStart((Fault.InPopulation) cause));
    }
  }

  private void bind(Simulator compiled) {
    Network network = state.network;
    simulator = compiled;
    inputs = network.inputs().toArray(Region[]::new);
    output =
        network.circuit.output().map(n -> network.region(new Port(n, Port.OUTPUT))).orElse(null);
    kernel = compiled.stepOn(state.memory);
    rehearsal = null;
  }

  /** Compiles a circuit and starts it. To start one many times, keep a {@link Simulator}. */
  public static Simulation of(Circuit circuit, long seed) {
    return Simulator.of(circuit, Backend.COMPILED).start(seed);
  }

  /** Takes one step with a sample of one number. */
  public void step(double sample) {
    single[0] = sample;
    advance(single, kernel);
  }

  /**
   * Takes one step. The sample has a number for each input neuron, and is not normalised here.
   *
   * @throws InputException if the sample has another size or is not finite; nothing has changed
   * @throws SimulationException if a value turns non-finite or a block does not settle; the
   *     simulation then takes no more steps
   */
  public void step(double... sample) {
    advance(sample, kernel);
  }

  /**
   * Takes one step, and calls the listener before each settle block (with 0) and after each of its
   * iterations (from 1). The listener can read probes. The results are those of {@code step}.
   */
  public void trace(double[] sample, ObjIntConsumer<Stage.Settle> listener) {
    List<Stage.Settle> blocks = circuit().settleBlocks();
    Interpreter.Observer observer = (block, round) -> listener.accept(blocks.get(block), round);
    advance(sample, new Interpreter(simulator.program.step(), state.memory, observer));
  }

  private void advance(double[] sample, LongToIntFunction routine) {
    requireHealthy();
    if (sample.length != inputs.length) {
      throw refusal("the sample has " + sample.length + " numbers, not " + inputs.length);
    }
    for (double value : sample) {
      if (!Double.isFinite(value)) {
        throw refusal("the sample holds " + value + ", not a finite number");
      }
    }
    for (int k = 0; k < sample.length; k++) {
      inputs[k].set(state.memory, 0, sample[k]);
      inputSquares += sample[k] * sample[k];
    }
    samples += sample.length;
    int fault = routine.applyAsInt(steps);
    if (fault != 0) {
      failure = explain(fault, state);
      throw failure;
    }
    steps++;
  }

  private void requireHealthy() {
    if (failure != null) {
      throw failure;
    }
  }

  private InputException refusal(String cause) {
    return new InputException("step " + steps + ": " + cause);
  }

  private SimulationException explain(int fault, State failed) {
    Diagnosis diagnosis =
        new Diagnosis(program(), failed, steps, inputSquares / (double) Math.max(1, samples));
    return new SimulationException(
        steps, diagnosis.explain(simulator.program.faults().get(fault - 1)));
  }

  /** The most active neuron of the output population. A tie goes to the lowest index. */
  public int label() {
    Region region = output;
    if (region == null) {
      throw new InputException(circuit().name() + ": a label needs an \"output\" population");
    }
    int best = 0;
    for (int k = 1; k < region.length(); k++) {
      best = region.get(state.memory, k) > region.get(state.memory, best) ? k : best;
    }
    return best;
  }

  /** The circuit's prediction of the next sample. Asking changes nothing. */
  public double[] forecast() {
    requireHealthy();
    if (rehearsal == null) {
      Port port =
          circuit()
              .forecast()
              .orElseThrow(() -> new InputException(circuit().name() + ": it has no \"forecast\""));
      State copy = state.copy();
      rehearsal = new Rehearsal(copy, simulator.forecastOn(copy.memory), copy.probe(port));
    }
    rehearsal.state().memory.copyFrom(state.memory);
    int fault = rehearsal.kernel().applyAsInt(steps);
    if (fault != 0) {
      throw explain(fault, rehearsal.state());
    }
    return rehearsal.forecast().toArray();
  }

  /**
   * A live view of a population's output ({@code z}), a variable or dendrite ({@code z.v}), a
   * group's weights ({@code w}), or one of its traces or state variables ({@code w.eligibility}).
   */
  public Probe probe(String name) {
    return state.probe(name);
  }

  /** A live view of a group's weights, even if a population has the same name. */
  public Probe weightProbe(String group) {
    return state.weightProbe(group);
  }

  /** A copy of a group's weights, one row a receiving neuron, with 0 where there is no synapse. */
  public double[][] weights(String group) {
    return state.weights(group);
  }

  /** A group's synapses, in the order of its probe. It suits a group too sparse for a matrix. */
  public List<Synapse> synapses(String group) {
    return IntStream.range(0, state.wiring(group).size()).mapToObj(k -> synapse(group, k)).toList();
  }

  /**
   * One of a group's {@link #synapses}, without a copy of the others.
   *
   * @since 0.2
   */
  public Synapse synapse(String group, int index) {
    Wiring wiring = state.wiring(group);
    double weight = state.pathway(group).weights.get(state.memory, index);
    return new Synapse(wiring.receivers[index], wiring.senders[index], wiring.delay(index), weight);
  }

  /** Replaces a plastic group's weights. Entries where there is no synapse are ignored. */
  public void setWeights(String group, double[][] weights) {
    state.setWeights(group, weights);
  }

  /** Turns all plasticity on or off. It starts on, after a checkpoint too. */
  public void setLearning(boolean on) {
    state.network.frozen.set(state.memory, 0, on ? 0 : 1);
  }

  /**
   * Sets a state variable, such as {@code cell.v}, to one value or to one for each neuron.
   *
   * @since 0.2
   */
  public void setState(String variable, double... values) {
    requireHealthy();
    state.setValues(variable, values);
    new Interpreter(program().outputs(), state.memory).applyAsInt(steps);
  }

  /**
   * Changes parameters from the next step on, and keeps the state and the probes. It compiles the
   * circuit again, which takes as long as a start; for frequent changes, use an input neuron.
   *
   * @throws InputException if they would change the sizes, the wiring, the delays or the time step
   * @since 0.2
   */
  public void setParameters(Map<String, Double> values) {
    Circuit changed = circuit().with(values);
    Snapshots.change(circuit(), changed)
        .ifPresent(
            cause -> {
              throw refusal(cause);
            });
    Simulator next = Simulator.of(changed, simulator.asked, simulator.threads);
    state.become(carriedTo(next).state);
    bind(next);
  }

  /** This simulation, or a copy of it whose populations are not cut into slices. */
  Simulation onOneThread() {
    return simulator.slices == 1 ? this : carriedTo(Simulator.of(circuit(), Backend.INTERPRETED));
  }

  private Simulation carriedTo(Simulator other) {
    Simulation copy = other.resume(checkpoint());
    copy.setLearning(state.network.frozen.get(state.memory, 0) == 0);
    return copy;
  }

  /**
   * Starts the noise anew from another seed. The wiring, the weights and the state stay, so a
   * trained network can be run on new noise.
   *
   * @since 0.2
   */
  public void reseed(long noiseSeed) {
    long[] starts = state.network.layout.streamStarts(noiseSeed);
    System.arraycopy(starts, 0, state.memory.streams, 0, starts.length);
  }

  /**
   * The name of the phase that the next step belongs to. It is empty once the circuit's phases are
   * over, or if it has none; steps then use the file's own parameters.
   *
   * @since 0.2
   */
  public Optional<String> phase() {
    return stretch().map(Phase.Stretch::name);
  }

  /**
   * That phase itself.
   *
   * @hidden
   */
  public Optional<Phase.Stretch> stretch() {
    return program().phases().stretch(state.memory);
  }

  /**
   * Whether the circuit has phases, and the last one has ended.
   *
   * @since 0.2
   */
  public boolean isFinished() {
    return program().phases().areOver(state.memory);
  }

  /**
   * What this run has met so far that is allowed but probably not meant, such as a firing rate
   * above one spike a step. {@link Circuit#notices} has those that follow from the file alone.
   *
   * @since 0.2
   */
  public List<String> notices() {
    List<String> notices = state.notices();
    if (simulator.backend() != simulator.asked && KernelCompiler.isAvailable()) {
      notices.add(
          circuit().source()
              + ": the circuit is too large to compile, so it is interpreted, which is far slower; use fewer, larger populations");
    }
    return List.copyOf(notices);
  }

  /**
   * What has stopped it, if anything has.
   *
   * @hidden
   */
  public Optional<SimulationException> failure() {
    return Optional.ofNullable(failure);
  }

  /**
   * Why each settle block converges or not, at the present state.
   *
   * @hidden
   */
  public List<Convergence> convergence() {
    long step = failure == null ? Math.max(0, steps - 1) : steps;
    return IntStream.range(0, state.network.blocks.size())
        .mapToObj(block -> Convergence.of(program(), state.memory, block, step))
        .flatMap(Optional::stream)
        .toList();
  }

  /**
   * The spikes of each neuron in a population since step 0. A checkpoint of release 0.1 holds no
   * such counts, so after one they start at 0.
   *
   * @since 0.2
   */
  public long[] spikeCounts(String population) {
    if (!circuit().population(population).isSpiking()) {
      throw new InputException("\"" + population + "\" has no spikes");
    }
    Region counts = state.network.neurons(population).firing().counts;
    return IntStream.range(0, counts.length())
        .mapToLong(i -> (long) counts.get(state.memory, i))
        .toArray();
  }

  /** The spikes of each spiking population since step 0. */
  public Map<String, Long> spikeCounts() {
    Map<String, Long> counts = new LinkedHashMap<>();
    state.network.neurons.forEach(
        (name, neurons) -> {
          if (neurons.population.isSpiking()) {
            counts.put(name, (long) neurons.firing().total.get(state.memory, 0));
          }
        });
    return Collections.unmodifiableMap(counts);
  }

  /** The work of each settle block since step 0. */
  public List<Settling> settling() {
    Memory memory = state.memory;
    return state.network.blocks.stream()
        .map(
            b ->
                new Settling(
                    b.stage(), (long) b.total().get(memory, 0), (int) b.most().get(memory, 0)))
        .toList();
  }

  /** A copy of the whole state, from which {@link Simulator#resume} carries on. */
  public Checkpoint checkpoint() {
    requireHealthy();
    return Snapshots.take(state, seed, steps);
  }

  Program program() {
    return simulator.program;
  }

  void restore(Checkpoint checkpoint) {
    Snapshots.restore(checkpoint, state);
    steps = checkpoint.steps();
  }

  /** The number of steps taken, those before a checkpoint included. */
  public long steps() {
    return steps;
  }

  /** The seed that it started from. */
  public long seed() {
    return seed;
  }

  /** The circuit that it runs. */
  public Circuit circuit() {
    return simulator.circuit();
  }
}
