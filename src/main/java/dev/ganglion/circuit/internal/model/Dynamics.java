package dev.ganglion.circuit.internal.model;

import dev.ganglion.circuit.Assignment;
import java.util.List;

/**
 * How the state of a neuron or synapse moves in one step: the draws, the stages, and the updates.
 *
 * @param equations the time derivatives as they were written
 * @param draws the noise of a step, where several stages need it
 * @param updates the new values, all computed from the old ones
 */
public record Dynamics(
    List<Assignment> equations, List<Assignment> draws, Stages stages, List<Assignment> updates) {}
