/** Holds a running circuit to its own theory. */
package dev.ganglion.experiment.internal.theory;
