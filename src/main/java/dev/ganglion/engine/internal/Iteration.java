package dev.ganglion.engine.internal;

import dev.ganglion.circuit.Population;
import dev.ganglion.engine.internal.lowering.Neurons;
import dev.ganglion.engine.internal.lowering.Program;
import dev.ganglion.engine.internal.program.Interpreter;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/** One iteration of a settle block, as a function of its state variables, on a copy of memory. */
final class Iteration {
  private static final int MOST_VARIABLES = 300;
  private static final int NEWTON_STEPS = 20;
  private static final double NUDGE = 1e-6;

  /** A state larger than this has run away, and says nothing of the fixed point. */
  private static final double RUN_AWAY = 1e6;

  record Linear(DMatrixRMaj slopes, boolean atFixedPoint) {}

  private final Memory memory;
  private final Program.Inner routines;
  private final long step;
  private final List<Region> state = new ArrayList<>();

  /** The members' other variables, which an iteration overwrites. */
  private final List<Region> others = new ArrayList<>();

  private Iteration(Program program, Memory original, int block, long step) {
    memory = original.copy();
    routines = program.blocks().get(block);
    this.step = step;
    for (String name : program.network().blocks.get(block).stage().populations()) {
      Neurons neurons = program.network().neurons(name);
      neurons.population.updates().forEach(update -> state.add(neurons.region(update.variable())));
      neurons.population.dendrites().forEach(dendrite -> others.add(neurons.region(dendrite)));
    }
  }

  static Optional<Iteration> of(Program program, Memory memory, int block, long step) {
    List<Population> members =
        program.network().blocks.get(block).stage().populations().stream()
            .map(program.network().circuit::population)
            .toList();
    long variables = members.stream().mapToLong(p -> (long) p.size() * p.updates().size()).sum();
    return variables == 0
            || variables > MOST_VARIABLES
            || members.stream().anyMatch(Population::isSpiking)
        ? Optional.empty()
        : Optional.of(new Iteration(program, memory, block, step));
  }

  /** The Jacobian at a fixed point if Newton's method finds one, and else where it started. */
  Optional<Linear> linearise() {
    if (!Arrays.stream(read(state)).allMatch(value -> Math.abs(value) < RUN_AWAY)) {
      write(
          others,
          Arrays.stream(read(others)).map(value -> Double.isFinite(value) ? value : 0).toArray());
      new Interpreter(routines.reset(), memory).applyAsInt(step);
    }
    DMatrixRMaj point = new DMatrixRMaj(read(state));
    DMatrixRMaj first = slopes(point);
    DMatrixRMaj slopes = first;
    for (int round = 0;
        round < NEWTON_STEPS && !MatrixFeatures_DDRM.hasUncountable(slopes);
        round++) {
      DMatrixRMaj gap = gap(point);
      if (NormOps_DDRM.normF(gap) < NUDGE) {
        return Optional.of(new Linear(slopes, true));
      }
      DMatrixRMaj move = gap.createLike();
      if (!CommonOps_DDRM.solve(
          CommonOps_DDRM.subtract(CommonOps_DDRM.identity(gap.numRows), slopes, null), gap, move)) {
        break;
      }
      // A full step may jump over the fixed point of a neuron that saturates.
      for (int cut = 0;
          cut < NEWTON_STEPS
              && !(NormOps_DDRM.normF(gap(CommonOps_DDRM.add(point, move, null)))
                  < NormOps_DDRM.normF(gap));
          cut++) {
        CommonOps_DDRM.scale(0.5, move);
      }
      CommonOps_DDRM.addEquals(point, move);
      slopes = slopes(point);
    }
    return MatrixFeatures_DDRM.hasUncountable(first)
        ? Optional.empty()
        : Optional.of(new Linear(first, false));
  }

  private DMatrixRMaj gap(DMatrixRMaj point) {
    return CommonOps_DDRM.subtract(next(point), point, null);
  }

  private DMatrixRMaj slopes(DMatrixRMaj point) {
    DMatrixRMaj slopes = new DMatrixRMaj(point.numRows, point.numRows);
    for (int k = 0; k < point.numRows; k++) {
      double nudge = NUDGE * Math.max(1, Math.abs(point.get(k)));
      DMatrixRMaj above = point.copy();
      DMatrixRMaj below = point.copy();
      above.plus(k, nudge);
      below.minus(k, nudge);
      DMatrixRMaj column = CommonOps_DDRM.subtract(next(above), next(below), null);
      CommonOps_DDRM.divide(column, 2 * nudge);
      CommonOps_DDRM.insert(column, slopes, 0, k);
    }
    return slopes;
  }

  /** Every call sees the same dendrites and the same random numbers. */
  private DMatrixRMaj next(DMatrixRMaj point) {
    double[] dendrites = read(others);
    long[] streams = memory.streams.clone();
    write(state, point.data);
    boolean failed = new Interpreter(routines.iteration(), memory).applyAsInt(step) != 0;
    write(others, dendrites);
    System.arraycopy(streams, 0, memory.streams, 0, streams.length);
    return new DMatrixRMaj(
        Arrays.stream(read(state)).map(value -> failed ? Double.NaN : value).toArray());
  }

  private double[] read(List<Region> regions) {
    return regions.stream()
        .flatMapToDouble(
            region -> IntStream.range(0, region.length()).mapToDouble(i -> region.get(memory, i)))
        .toArray();
  }

  private void write(List<Region> regions, double[] values) {
    int next = 0;
    for (Region region : regions) {
      for (int i = 0; i < region.length(); i++) {
        region.set(memory, i, values[next++]);
      }
    }
  }
}
