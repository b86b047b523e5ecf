/** Says in words and equations what a circuit's populations, synapses and steps do. */
package dev.ganglion.report.internal.equations;
