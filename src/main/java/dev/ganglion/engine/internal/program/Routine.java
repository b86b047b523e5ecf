package dev.ganglion.engine.internal.program;

import java.util.List;

/** Statements that a back end can run, and the number of locals that they use. */
public record Routine(List<Statement> statements, int locals) {}
