/** Builds a self-contained HTML page from text, tables and figures. */
package dev.ganglion.report.internal.page;
