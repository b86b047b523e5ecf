/** Records a run in bounded memory, as tracks to plot over time. */
package dev.ganglion.report.internal.timeline;
