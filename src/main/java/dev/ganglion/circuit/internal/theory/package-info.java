/** Reads a circuit's own theory: its matrices, closed form, measures, claims and test inputs. */
package dev.ganglion.circuit.internal.theory;
