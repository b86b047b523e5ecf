/** Searches random cases for one that refutes a circuit's theory, and makes it simple. */
package dev.ganglion.experiment.internal.verify;
