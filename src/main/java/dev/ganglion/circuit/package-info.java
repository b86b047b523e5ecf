/**
 * The immutable model of a circuit, its JSON and its checks. Start at {@link
 * dev.ganglion.circuit.Circuit}.
 */
package dev.ganglion.circuit;
