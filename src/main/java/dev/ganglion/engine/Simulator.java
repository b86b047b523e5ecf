package dev.ganglion.engine;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.internal.lowering.Lowering;
import dev.ganglion.engine.internal.lowering.Network;
import dev.ganglion.engine.internal.lowering.Program;
import dev.ganglion.engine.internal.program.Interpreter;
import dev.ganglion.engine.internal.program.KernelCompiler;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.Routine;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongToIntFunction;

/**
 * A circuit that has been compiled. Compiling takes longer than a short run, so keep a simulator to
 * run one circuit with many seeds. It never changes, and any number of threads may share it.
 *
 * <pre>{@code
 * Simulator simulator = Simulator.of(Circuit.shipped("cuba"), Backend.COMPILED);
 * Simulation first = simulator.start(1);
 * Simulation second = simulator.start(2); // Other wiring, and other initial potentials.
 * }</pre>
 */
public final class Simulator {
  final Program program;
  private final Optional<Function<Memory, LongToIntFunction>> compiled;

  private Simulator(Circuit circuit, Backend backend) {
    program = Lowering.lower(new Network(circuit));
    compiled = compile(program.step(), backend);
  }

  /** Prepares a circuit for one back end. */
  public static Simulator of(Circuit circuit, Backend backend) {
    return new Simulator(circuit, backend);
  }

  /** The circuit that it runs. */
  public Circuit circuit() {
    return program.network().circuit;
  }

  /** The back end in use, which is the interpreter where compiling was impossible. */
  public Backend backend() {
    return compiled.isPresent() ? Backend.COMPILED : Backend.INTERPRETED;
  }

  /** A new simulation, all of whose randomness follows from the seed. */
  public Simulation start(long seed) {
    return new Simulation(this, seed);
  }

  /**
   * A simulation that carries on exactly where a checkpoint was taken.
   *
   * @throws dev.ganglion.InputException if the checkpoint is of another circuit
   */
  public Simulation resume(Checkpoint checkpoint) {
    Snapshots.requireSameCircuit(checkpoint, circuit());
    Simulation simulation = start(checkpoint.seed());
    simulation.restore(checkpoint);
    return simulation;
  }

  LongToIntFunction stepOn(Memory memory) {
    return bind(compiled, program.step(), memory);
  }

  LongToIntFunction forecastOn(Memory memory) {
    return bind(compile(program.forecast(), backend()), program.forecast(), memory);
  }

  private static Optional<Function<Memory, LongToIntFunction>> compile(
      Routine routine, Backend backend) {
    return backend == Backend.COMPILED ? KernelCompiler.compile(routine) : Optional.empty();
  }

  private static LongToIntFunction bind(
      Optional<Function<Memory, LongToIntFunction>> compiled, Routine routine, Memory memory) {
    return compiled
        .map(kernel -> kernel.apply(memory))
        .orElseGet(() -> new Interpreter(routine, memory));
  }
}
