/** The loader: it reads a circuit's JSON, checks it, and builds the model. */
package dev.ganglion.circuit.internal;
