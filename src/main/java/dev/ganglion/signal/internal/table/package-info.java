/** Reads and writes text tables. */
package dev.ganglion.signal.internal.table;
