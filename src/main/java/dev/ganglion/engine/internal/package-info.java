/** Explains a step after the fact: why a block settles or not, and which operation failed. */
package dev.ganglion.engine.internal;
