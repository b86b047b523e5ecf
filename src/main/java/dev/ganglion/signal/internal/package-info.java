/** Makes a signal or a matrix of a file's rows, whatever its format. */
package dev.ganglion.signal.internal;
