/** Finds the states of whole recordings. Start at {@link dev.ganglion.segment.Segmenter}. */
package dev.ganglion.segment;
