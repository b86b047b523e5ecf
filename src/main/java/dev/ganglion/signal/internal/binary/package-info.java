/** Reads and writes the binary formats, WAV and NumPy's .npy. */
package dev.ganglion.signal.internal.binary;
