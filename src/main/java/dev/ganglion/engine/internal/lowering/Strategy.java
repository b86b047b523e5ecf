package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.expression.Expression;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The choices that make a circuit fast. None of them changes a number.
 *
 * @param mostUnrolled populations up to this size get straight-line code
 * @param smallestVectorised from this size, formulas are cut into loops that the JIT vectorises
 * @param slices for each population that threads share, how many
 * @param varies whether phases change the parameters, so that memory must suit any values
 */
public record Strategy(
    int mostUnrolled, int smallestVectorised, Map<String, Integer> slices, boolean varies) {
  private static final int SMALL = 32;

  /** Past this many small populations' neurons, unrolling costs more to compile than it gains. */
  private static final int MOST_UNROLLED_IN_ALL = 1000;

  /** Smaller populations may have unrolled synapses, which cannot be shared out. */
  private static final int SMALLEST_SLICE = SynapseTable.MOST_UNROLLED;

  /** The operations in a slice from which a thread gains more than waiting for it costs. */
  private static final int WORTH_A_THREAD = 25_000;

  /** For so many threads, or with 0 for as many as pay on this machine. */
  public static Strategy of(Circuit circuit, int threads) {
    Map<String, Integer> slices = new HashMap<>();
    for (Population population : circuit.populations()) {
      long wanted =
          threads > 0
              ? threads
              : Math.min(
                  Runtime.getRuntime().availableProcessors(),
                  work(population, circuit) / WORTH_A_THREAD);
      slices.put(
          population.name(),
          (int) Math.max(1, Math.min(wanted, population.size() / SMALLEST_SLICE)));
    }
    int small =
        circuit.populations().stream()
            .mapToInt(Population::size)
            .filter(size -> size <= SMALL)
            .sum();
    return new Strategy(
        small <= MOST_UNROLLED_IN_ALL ? SMALL : 1,
        2 * SMALL,
        slices,
        !circuit.model().phases().isEmpty());
  }

  /** A rough count of a step's operations for one population. */
  private static long work(Population population, Circuit circuit) {
    long each =
        population.updates().stream()
            .mapToLong(update -> operations(update.formula().fold(circuit.parameters())))
            .sum();
    if (population.size() >= 2 * SMALLEST_SLICE) {
      for (Synapses group : circuit.synapses()) {
        if (group.to().population().equals(population.name())) {
          double inputs =
              group.connectivity() == Connectivity.Pattern.ALL
                  ? circuit.population(group.from().population()).size()
                  : 0;
          each += (long) (Pathway.isByEvent(group, circuit) ? 0 : inputs);
        }
      }
    }
    return each * population.size();
  }

  private static long operations(Expression formula) {
    return formula instanceof Expression.Call call
        ? 1 + call.operands().stream().mapToLong(Strategy::operations).sum()
        : 0;
  }

  public int threads() {
    return slices.values().stream().max(Integer::compare).orElse(1);
  }

  List<Slice> slices(Population population) {
    return Slice.of(population.size(), slices.getOrDefault(population.name(), 1));
  }
}
