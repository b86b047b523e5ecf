/** Turns the activity of simulated circuits into states and their boundaries. */
package dev.ganglion.segment.internal;
