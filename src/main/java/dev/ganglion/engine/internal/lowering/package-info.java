/** Says what a step of a circuit means, as a program of loops over flat arrays. */
package dev.ganglion.engine.internal.lowering;
