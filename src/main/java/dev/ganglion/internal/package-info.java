/** Small helpers that every layer shares, and that are promised to nobody. */
package dev.ganglion.internal;
