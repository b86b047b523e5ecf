/** A small language of loops over flat arrays, with its interpreter and its compiler. */
package dev.ganglion.engine.internal.program;
