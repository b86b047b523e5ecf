/** Starts, steps, reads and saves a circuit; start at {@link dev.ganglion.engine.Simulation}. */
package dev.ganglion.engine;
