/**
 * The matrix formulas in which a circuit's theory is written, computed by EJML. They share no code
 * with the engine or its formulas, so that agreement with a circuit is evidence.
 */
package dev.ganglion.matrix.internal;
