/** A circuit in words and as a diagram, and results as self-contained HTML pages. */
package dev.ganglion.report;
