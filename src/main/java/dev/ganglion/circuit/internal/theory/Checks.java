package dev.ganglion.circuit.internal.theory;

import dev.ganglion.matrix.internal.Workspace;
import java.util.List;
import java.util.Map;

/** A circuit's measures, in file order, and its claims, compiled for one run. */
public record Checks(Workspace workspace, Map<String, Formula> measures, List<Claim> claims) {
  /**
   * A condition that should hold after each step, or else after the last.
   *
   * @param shown the names of the measures that it reads
   */
  public record Claim(Formula condition, boolean always, List<String> shown) {
    public String text() {
      return condition.node().text();
    }
  }
}
