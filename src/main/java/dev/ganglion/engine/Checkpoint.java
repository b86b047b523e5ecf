package dev.ganglion.engine;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A copy of a simulation between two steps: potentials, weights, traces, spikes on their way and
 * random numbers, with the circuit that they belong to. A run that resumes from it gives the very
 * numbers of one that never stopped. Every later release opens its file.
 *
 * <pre>{@code
 * try (OutputStream out = Files.newOutputStream(file)) {
 *   simulation.checkpoint().write(out);
 * }
 * Checkpoint saved = Checkpoint.read(file);
 * Simulation resumed = Simulator.of(saved.circuit(), Backend.COMPILED).resume(saved);
 * }</pre>
 */
public final class Checkpoint {
  private static final String ATTACHED = "attached/";
  private static final long MOST_BYTES = 2_000_000_000;

  final String source;
  final String circuitJson;
  final Map<String, long[]> entries;
  private final long seed;
  private final long steps;

  /** Floating-point values are held as their bits. */
  Checkpoint(
      String source, String circuitJson, long seed, long steps, Map<String, long[]> entries) {
    this.source = source;
    this.circuitJson = circuitJson;
    this.seed = seed;
    this.steps = steps;
    this.entries = entries;
  }

  /**
   * Reads a checkpoint file.
   *
   * @throws InputException if it is damaged, or is no checkpoint
   */
  public static Checkpoint read(Path file) {
    try {
      if (Files.size(file) > MOST_BYTES) {
        throw new InputException(file + ": larger than the limit of 2 GB for a checkpoint");
      }
      return CheckpointFormat.read(file);
    } catch (IOException e) {
      throw InputException.of(file, e);
    }
  }

  /** Writes it, and leaves the stream open. */
  public void write(OutputStream out) throws IOException {
    CheckpointFormat.write(this, out);
  }

  /** The same checkpoint with some numbers of the caller's, such as its input scaling. */
  public Checkpoint with(String name, double[] values) {
    Map<String, long[]> more = new LinkedHashMap<>(entries);
    more.put(ATTACHED + name, Snapshots.bits(values.length, k -> values[k]));
    return new Checkpoint(source, circuitJson, seed, steps, more);
  }

  /** The numbers that were attached under a name. */
  public Optional<double[]> attachment(String name) {
    return Optional.ofNullable(entries.get(ATTACHED + name)).map(Snapshots::reals);
  }

  /** The circuit that was running, with the parameter values that it had. */
  public Circuit circuit() {
    return Circuit.parse(circuitJson, source);
  }

  /** The seed that the run started from. */
  public long seed() {
    return seed;
  }

  /** The number of steps that the run had taken. */
  public long steps() {
    return steps;
  }
}
