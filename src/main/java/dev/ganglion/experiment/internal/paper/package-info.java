/** The studies that reproduce the paper, with its signals, parameters and published figures. */
package dev.ganglion.experiment.internal.paper;
