package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.circuit.internal.model.Order;
import dev.ganglion.circuit.internal.model.Phase;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.circuit.internal.theory.Theory;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * A circuit file after every check, at one choice of its parameters.
 *
 * <p>The records {@link Population}, {@link Synapses} and {@code Plasticity} are released, so their
 * components never change. What they leave out is kept beside them, by name.
 */
public record Model(
    Map<String, Double> parameters,
    Map<String, Population> populations,
    Map<String, NeuronDetails> neuronDetails,
    List<Synapses> synapses,
    Map<String, SynapseDetails> synapseDetails,
    Order order,
    List<Phase> phases,
    Optional<String> output,
    Optional<Port> forecast,
    Optional<Circuit.Predictors> predictors,
    Optional<String> closedForm,
    Theory theory,
    Notices notices) {

  public NeuronDetails details(Population population) {
    return Objects.requireNonNull(neuronDetails.get(population.name()));
  }

  public SynapseDetails details(Synapses group) {
    return Objects.requireNonNull(synapseDetails.get(group.name()));
  }
}
