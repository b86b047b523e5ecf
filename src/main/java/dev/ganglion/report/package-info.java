/** Chooses what each command shows of a circuit or a result, as text, a diagram or a page. */
package dev.ganglion.report;
