package dev.ganglion.circuit.internal.model;

import dev.ganglion.circuit.Port;
import dev.ganglion.expression.Expression;

/** A state variable of a population, and a formula of that population's own values for it. */
public record Setting(Port port, Expression formula) {}
