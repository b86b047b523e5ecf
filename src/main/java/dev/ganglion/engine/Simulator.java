package dev.ganglion.engine;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.internal.lowering.Program;
import dev.ganglion.engine.internal.lowering.Strategy;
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
  private static final int MOST_THREADS = 1024;

  final Program program;
  final int threads;
  final Backend asked;
  final int slices;
  private final boolean alwaysShares;
  private final Optional<Function<Memory, LongToIntFunction>> compiled;

  Simulator(Circuit circuit, Backend backend, int threads, Strategy strategy) {
    this.threads = threads;
    slices = strategy.threads();
    alwaysShares = strategy.alwaysShares();
    asked = backend;
    program = Program.of(circuit, strategy);
    compiled = compile(program.step());
  }

  /** Prepares a circuit for one back end. Each of its simulations uses one thread. */
  public static Simulator of(Circuit circuit, Backend backend) {
    return of(circuit, backend, 1);
  }

  /**
   * Prepares a circuit whose large populations are shared among threads. The numbers are the same
   * for any count.
   *
   * @param threads the most that one simulation uses, or 0 for as many as pay on this machine
   * @since 0.2
   */
  public static Simulator of(Circuit circuit, Backend backend, int threads) {
    if (threads < 0 || threads > MOST_THREADS) {
      throw new InputException("threads must be from 1 to " + MOST_THREADS + ", not " + threads);
    }
    return new Simulator(circuit, backend, threads, Strategy.of(circuit, threads));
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
   * A simulation that carries on exactly where a checkpoint was taken. Parameters may differ from
   * the checkpoint's, unless they change the sizes, the wiring, the delays or the time step.
   *
   * @throws InputException if the checkpoint is of another circuit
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
    return bind(compile(program.forecast()), program.forecast(), memory);
  }

  private Optional<Function<Memory, LongToIntFunction>> compile(Routine routine) {
    return asked == Backend.COMPILED
        ? KernelCompiler.compile(routine, slices, alwaysShares)
        : Optional.empty();
  }

  private static LongToIntFunction bind(
      Optional<Function<Memory, LongToIntFunction>> compiled, Routine routine, Memory memory) {
    return compiled
        .map(kernel -> kernel.apply(memory))
        .orElseGet(() -> new Interpreter(routine, memory));
  }
}
