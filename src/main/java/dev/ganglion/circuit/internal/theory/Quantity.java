package dev.ganglion.circuit.internal.theory;

import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.Phase;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * Some numbers of a running circuit, as a matrix that formulas know by name.
 *
 * @param owner the population or synapse group
 * @param variable which of its values, or empty for the output or the weights
 */
public record Quantity(Kind kind, String owner, String variable, int rows, int columns) {
  private static final Set<String> INPUT_TYPES = Set.of("input", "spike-train", "poisson");

  public enum Kind {
    /** A column that comes from outside, so a closed form may read it. */
    INPUT,
    /** A column that the circuit computes. */
    NEURONS,
    /** A row for each receiver, and 0 where there is no synapse. */
    SYNAPSES,
    /** The spikes of a whole population since step 0. */
    SPIKE_COUNT,
    /** The same for one neuron and one second, with {@code dt} in ms. */
    FIRING_RATE,
    /** Whether the step belongs to the phase that the variable names. */
    PHASE,
    /** A parameter that some phase changes. */
    PARAMETER
  }

  /** Where the values come from. */
  @FunctionalInterface
  public interface Source {
    /** What writes the quantity's present value into a matrix that started as zeros. */
    Consumer<DMatrixRMaj> reader(Quantity quantity);
  }

  /** As in {@code z}, {@code z.v} or {@code w}. */
  public String name() {
    return variable.isEmpty() ? owner : owner + "." + variable;
  }

  /** The name that tells an output from the weights of a group of the same name. */
  String fullName() {
    String usual = kind == Kind.SYNAPSES ? Plasticity.WEIGHT : Port.OUTPUT;
    return owner + "." + (variable.isEmpty() ? usual : variable);
  }

  /** Everything that a circuit's theory may name, but its constants. */
  public static List<Quantity> all(
      Map<String, Double> parameters,
      Map<String, Population> populations,
      List<Synapses> groups,
      Map<String, SynapseDetails> details,
      List<Phase> phases) {
    List<Quantity> all = new ArrayList<>();
    List<Phase.Stretch> stretches = Phase.stretches(phases);
    stretches.forEach(phase -> all.add(new Quantity(Kind.PHASE, "phase", phase.name(), 1, 1)));
    parameters.forEach(
        (name, value) -> {
          if (stretches.stream().anyMatch(p -> !value.equals(p.circuit().parameters().get(name)))) {
            all.add(new Quantity(Kind.PARAMETER, name, "", 1, 1));
          }
        });
    for (Population population : populations.values()) {
      String name = population.name();
      if (population.isSpiking()) {
        all.add(new Quantity(Kind.SPIKE_COUNT, name, "spikeCount", 1, 1));
        if (parameters.containsKey("dt")) {
          all.add(new Quantity(Kind.FIRING_RATE, name, "firingRate", 1, 1));
        }
      }
      boolean input =
          INPUT_TYPES.contains(population.type())
              && groups.stream().noneMatch(group -> group.to().population().equals(name));
      for (String variable : population.variables()) {
        boolean fed =
            variable.equals(Population.SAMPLE) && !(population.feed() instanceof Population.Unfed);
        String shown = variable.equals(Port.OUTPUT) ? "" : variable;
        all.add(
            new Quantity(
                input || fed ? Kind.INPUT : Kind.NEURONS, name, shown, population.size(), 1));
      }
    }
    for (Synapses group : groups) {
      int rows = Objects.requireNonNull(populations.get(group.to().population())).size();
      int columns = Objects.requireNonNull(populations.get(group.from().population())).size();
      all.add(new Quantity(Kind.SYNAPSES, group.name(), "", rows, columns));
      Stream.concat(
              group.plasticity().stream()
                  .flatMap(rule -> rule.traces().stream())
                  .map(Plasticity.Trace::name),
              Objects.requireNonNull(details.get(group.name())).variables().stream()
                  .map(SynapseDetails.Variable::name))
          .forEach(name -> all.add(new Quantity(Kind.SYNAPSES, group.name(), name, rows, columns)));
    }
    return all;
  }
}
