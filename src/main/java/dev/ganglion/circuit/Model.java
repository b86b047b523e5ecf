package dev.ganglion.circuit;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A circuit file after every check, at one choice of its parameters. */
record Model(
    Map<String, Double> parameters,
    Map<String, Population> populations,
    List<Synapses> synapses,
    List<Stage> stages,
    Optional<String> output,
    Optional<Port> forecast,
    Optional<Circuit.Predictors> predictors,
    Optional<String> closedForm) {}
