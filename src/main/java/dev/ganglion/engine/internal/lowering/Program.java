package dev.ganglion.engine.internal.lowering;

import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Routine;
import java.util.List;

/**
 * A lowered circuit, the same for every seed.
 *
 * @param start sets the neurons' initial state
 * @param step takes one step
 * @param forecast takes as much of a step as the forecast needs
 * @param faults what the routines' failures mean, from 1 up
 */
public record Program(
    Network network, Routine start, Routine step, Routine forecast, List<Fault> faults) {}
