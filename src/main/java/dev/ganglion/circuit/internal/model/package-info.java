/** The parts of the model that the released records have no field for. */
package dev.ganglion.circuit.internal.model;
