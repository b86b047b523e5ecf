/** Sets a run up, steps and scores it, and sums it up, for any front end. */
package dev.ganglion.experiment.internal;
