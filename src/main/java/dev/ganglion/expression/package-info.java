/** The formulas of a circuit file: their syntax tree, their parser and their arithmetic. */
package dev.ganglion.expression;
