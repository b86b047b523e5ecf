/** Signals: readers, writers and generators, and the filters that prepare them for a circuit. */
package dev.ganglion.signal;
