package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.theory.Theory;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A circuit file after every check, at one choice of its parameters.
 *
 * <p>The records {@link Population}, {@link Synapses} and {@code Plasticity} are released, so their
 * components never change. What a later feature adds to one of them is kept here, by its name.
 */
public record Model(
    Map<String, Double> parameters,
    Map<String, Population> populations,
    List<Synapses> synapses,
    List<Stage> stages,
    Optional<String> output,
    Optional<Port> forecast,
    Optional<Circuit.Predictors> predictors,
    Optional<String> closedForm,
    Theory theory) {}
