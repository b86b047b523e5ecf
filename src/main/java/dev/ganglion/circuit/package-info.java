/** The immutable model of a circuit; start at {@link dev.ganglion.circuit.Circuit}. */
package dev.ganglion.circuit;
