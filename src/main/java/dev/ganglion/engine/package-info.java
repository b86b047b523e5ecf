/**
 * Runs a circuit. It is lowered once to a small program over arrays, which one back end compiles
 * and the other interprets. Start at {@link dev.ganglion.engine.Simulation}.
 */
package dev.ganglion.engine;
