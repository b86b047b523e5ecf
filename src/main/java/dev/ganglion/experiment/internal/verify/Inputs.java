package dev.ganglion.experiment.internal.verify;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.theory.Quantity;
import dev.ganglion.circuit.internal.theory.Script;
import dev.ganglion.experiment.internal.theory.DrawnInputs;
import dev.ganglion.matrix.internal.Term;
import dev.ganglion.matrix.internal.Workspace;
import dev.ganglion.signal.SignalSource;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The kinds of input that a case may have, each with the formulas that draw its n channels. */
public enum Inputs {
  /** The circuit's own: the user's signal, its test inputs, or none if it takes none. */
  TEST("", ""),
  WHITE("x = 0 * x", "x = randn(n, 1)"),
  CORRELATED(
      "x = 0 * x; signs = sign(randn(n, 1))",
      "x = 0.8 * x + 0.3 * (0.7 * signs * randn() + randn(n, 1))"),
  CONSTANT("x = 2 * rand(n, 1) - 1", "x = x"),
  SWITCHING(
      "level = 2 * rand(n, 1) - 1",
      "level = if(rand() < 0.05, 2 * rand(n, 1) - 1, level); x = level + 0.3 * randn(n, 1)"),
  TINY("scale = 10^uniform(-12, -4)", "x = scale * randn(n, 1)"),
  HUGE("scale = 10^uniform(2, 6)", "x = scale * randn(n, 1)"),
  OUTLIERS("x = 0 * x", "x = randn(n, 1) .* if(rand(n, 1) < 0.02, 100, 1)");

  static final List<Inputs> USUAL = List.of(WHITE, CORRELATED, CONSTANT, SWITCHING);
  static final List<Inputs> EXTREME = List.of(TINY, HUGE, OUTLIERS);

  private final String start;
  private final String step;

  Inputs(String start, String step) {
    this.start = start;
    this.step = step;
  }

  SignalSource draw(Circuit circuit, long seed) {
    int width = circuit.inputWidth();
    Term x = Term.variable(width, 1, zeros -> {});
    Workspace workspace = new Workspace();
    workspace.seed(seed);
    workspace.define("n", "the width", () -> Term.constant(width));
    workspace.declare("x", () -> x);
    Map<Quantity, Term> results = Map.of(new Quantity(Quantity.Kind.INPUT, "x", "", width, 1), x);
    Runnable first = workspace.assignments(start);
    return new DrawnInputs(
        toString(), new Script(workspace, first, workspace.assignments(step), results));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
