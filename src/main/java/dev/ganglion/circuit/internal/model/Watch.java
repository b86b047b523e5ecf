package dev.ganglion.circuit.internal.model;

import dev.ganglion.expression.Expression;
import java.util.function.DoubleFunction;

/**
 * A number of each neuron that should stay within bounds. One that leaves them does not stop the
 * run, but gets a notice.
 *
 * @param every it is looked at in the steps that are multiples of this
 * @param notice words the notice for the value that was seen
 */
public record Watch(
    Expression value, double low, double high, int every, DoubleFunction<String> notice) {}
