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
import java.util.stream.Stream;

/**
 * The choices that make a circuit fast. None of them changes a number.
 *
 * @param mostUnrolled populations up to this size get straight-line code
 * @param smallestVectorised from this size, formulas are cut into loops that the JIT vectorises
 * @param slices for each population that threads share, how many
 * @param alwaysShares whether they do so even while one thread would be faster, as tests need
 * @param varies whether phases change the parameters, so that memory must suit any values
 */
public record Strategy(
    int mostUnrolled,
    int smallestVectorised,
    Map<String, Integer> slices,
    boolean alwaysShares,
    boolean varies) {
  private static final int SMALL = 32;

  /** Past this many small populations' neurons, unrolling costs more to compile than it gains. */
  private static final int MOST_UNROLLED_IN_ALL = 1000;

  /** Smaller populations may have unrolled synapses, which cannot be shared out. */
  private static final int SMALLEST_SLICE = SynapseTable.MOST_UNROLLED;

  // Work is counted in additions, of which a vectorised loop does about eight in a nanosecond.
  private static final int WORTH_A_THREAD = 200_000;
  private static final int WORTH_A_SLICE = 20_000;
  private static final int FUNCTION = 20;

  /** At usual rates, a step delivers a spike through one in some hundreds of synapses. */
  private static final double SYNAPSE_BY_EVENT = 0.03;

  /** For at most so many threads, or with 0 for as many as may pay on this machine. */
  public static Strategy of(Circuit circuit, int threads) {
    Map<String, Integer> slices = new HashMap<>();
    circuit.populations().forEach(population -> slices.put(population.name(), 1));
    if (threads != 1) {
      Map<String, Double> work = work(circuit);
      double total = work.values().stream().mapToDouble(Double::doubleValue).sum();
      double paying = Math.min(Runtime.getRuntime().availableProcessors(), total / WORTH_A_THREAD);
      work.forEach(
          (name, own) -> {
            int wanted = threads > 0 ? threads : (int) Math.min(paying, own / WORTH_A_SLICE);
            slices.put(
                name,
                Math.max(1, Math.min(wanted, circuit.population(name).size() / SMALLEST_SLICE)));
          });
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
        false,
        !circuit.model().phases().isEmpty());
  }

  /** A rough count of a step's work for each population. */
  private static Map<String, Double> work(Circuit circuit) {
    Map<String, Double> work = new HashMap<>();
    for (Population population : circuit.populations()) {
      double each =
          Stream.concat(
                  population.updates().stream(),
                  circuit.model().details(population).background().stream())
              .mapToDouble(update -> work(update.formula().fold(circuit.parameters())))
              .sum();
      work.put(population.name(), each * population.size());
    }
    for (Synapses group : circuit.synapses()) {
      double each = Pathway.isByEvent(group, circuit) ? SYNAPSE_BY_EVENT : 1;
      work.merge(group.to().population(), each * synapses(group, circuit), Double::sum);
    }
    return work;
  }

  private static double work(Expression formula) {
    return formula instanceof Expression.Call call
        ? (LoopPlan.ARITHMETIC.contains(call.operator()) ? 1 : FUNCTION)
            + call.operands().stream().mapToDouble(Strategy::work).sum()
        : 0;
  }

  /** Their number where it is plain without wiring them, and else 0. */
  private static double synapses(Synapses group, Circuit circuit) {
    double receivers = circuit.population(group.to().population()).size();
    double senders = circuit.population(group.from().population()).size();
    if (group.connectivity() instanceof Connectivity.Degree degree) {
      return degree.count() * (degree.inputs() ? receivers : senders);
    }
    if (group.connectivity() instanceof Connectivity.Probability random
        && random.probability().fold(circuit.parameters()) instanceof Expression.Constant chance) {
      return chance.value() * receivers * senders;
    }
    return group.connectivity() == Connectivity.Pattern.ALL
            || group.connectivity() == Connectivity.Pattern.OTHERS
        ? receivers * senders
        : 0;
  }

  public int threads() {
    return slices.values().stream().max(Integer::compare).orElse(1);
  }

  List<Slice> slices(Population population) {
    return Slice.of(population.size(), slices.getOrDefault(population.name(), 1));
  }
}
