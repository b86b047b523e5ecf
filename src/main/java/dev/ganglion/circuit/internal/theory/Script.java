package dev.ganglion.circuit.internal.theory;

import dev.ganglion.InputException;
import dev.ganglion.circuit.internal.Limits;
import dev.ganglion.circuit.internal.Node;
import dev.ganglion.matrix.internal.Term;
import dev.ganglion.matrix.internal.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The {@code start} and {@code step} of a closed form or of test inputs, compiled for one run.
 *
 * @param results the circuit's quantities that the step assigns, with the values that it gives them
 */
public record Script(
    Workspace workspace, Runnable start, Runnable step, Map<Quantity, Term> results) {
  private static final int USUAL_ROUNDS = 100_000;

  /** Takes a step, after the start if it is step 0. */
  public void advance(long number) {
    if (number == 0) {
      start.run();
    }
    workspace.beginStep(number);
    step.run();
    workspace.endStep();
  }

  /** Compiles the list under a key. Each item is an assignment, or a list to {@code repeat}. */
  static Runnable compile(Node owner, String key, Workspace workspace, long outerRounds) {
    Runnable[] lines =
        Formula.list(owner, key).stream()
            .map(
                n ->
                    n.value() instanceof Node.Members
                        ? loop(n, workspace, outerRounds)
                        : line(n, workspace))
            .toArray(Runnable[]::new);
    return () -> {
      for (Runnable line : lines) {
        line.run();
      }
    };
  }

  private static Runnable line(Node node, Workspace workspace) {
    String text = node.text();
    Runnable line = Formula.at(node, () -> workspace.assignments(text));
    return () -> {
      try {
        line.run();
      } catch (InputException e) {
        throw node.error(String.valueOf(e.getMessage()));
      }
    };
  }

  private static Runnable loop(Node node, Workspace workspace, long outerRounds) {
    node.allow("repeat", "times", "until");
    if (!node.has("repeat") || node.has("times") == node.has("until")) {
      throw node.error("a loop has \"repeat\", and either \"times\" or \"until\"");
    }
    int rounds =
        node.find("times")
            .map(n -> Formula.compile(n, workspace))
            .map(f -> Formula.at(f.node(), () -> f.term().whole("times", 0, Limits.ITERATIONS)))
            .orElse(USUAL_ROUNDS);
    long all = node.has("times") ? outerRounds * rounds : outerRounds;
    Limits.check(node, (double) all, Limits.ITERATIONS, "rounds of nested loops");
    Runnable body = compile(node, "repeat", workspace, all);
    Formula until =
        node.find("until")
            .map(n -> Formula.compile(n, workspace).requireCondition("norm(change) < 1e-12"))
            .orElse(null);
    return () -> {
      for (int round = 0; round < rounds; round++) {
        body.run();
        if (until != null && until.holds()) {
          return;
        }
      }
      if (until != null) {
        throw until.node().error("this does not hold after 100,000 rounds");
      }
    };
  }

  /** The items under a key, a line each, for a reader. */
  static List<String> written(Node owner, String key) {
    List<String> lines = new ArrayList<>();
    for (Node item : Formula.list(owner, key)) {
      if (item.value() instanceof Node.Members) {
        lines.add(
            item.find("until")
                .map(until -> "repeat until " + until.text() + ":")
                .orElseGet(() -> "repeat " + Formula.written(item.get("times")) + " times:"));
        written(item, "repeat").forEach(line -> lines.add("  " + line));
      } else {
        lines.add(item.text());
      }
    }
    return lines;
  }
}
