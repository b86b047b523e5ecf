/** Finds the pairs of neurons that a formula connects, without trying every pair. */
package dev.ganglion.circuit.internal.wiring;
