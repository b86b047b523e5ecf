/** Experiments on a circuit: one run, a comparison, a sweep, and the results of a study. */
package dev.ganglion.experiment;
