package dev.ganglion.engine;

import java.util.List;

/** Statements that a back end can run, and the number of locals that they use. */
record Routine(List<Statement> statements, int locals) {}
