/** Measures of a segmentation against the truth, and of learned weights against the true ones. */
package dev.ganglion.metrics;
