package dev.ganglion.circuit.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Works out a circuit's parameters, which may read each other, and checks their requirements. */
final class Parameters {
  private final Map<String, Node> written;
  private final Map<String, Double> values = new HashMap<>();
  private final List<String> pending = new ArrayList<>();

  private Parameters(Map<String, Node> written) {
    this.written = written;
  }

  static Map<String, Double> read(Node root) {
    Parameters reader = new Parameters(root.members("parameters"));
    Map<String, Double> inOrder = new LinkedHashMap<>();
    reader.written.forEach((name, node) -> inOrder.put(name, reader.value(name, node)));
    Node dt = reader.written.get("dt");
    if (dt != null && reader.value("dt", dt) <= 0) {
      throw dt.error("the time step must be above 0");
    }
    root.members("require").forEach((condition, advice) -> require(condition, advice, inOrder));
    return Collections.unmodifiableMap(inOrder);
  }

  private double value(String name, Node node) {
    Double known = values.get(name);
    if (known != null) {
      return known;
    }
    Scope.checkIdentifier(name, node);
    if (pending.contains(name)) {
      String cycle = String.join(" -> ", pending.subList(pending.indexOf(name), pending.size()));
      throw node.error("the parameter depends on itself: " + cycle + " -> " + name);
    }
    pending.add(name);
    for (String needed : Scope.parse(node).names()) {
      Node other = written.get(needed);
      if (other == null) {
        throw node.unknown("parameter", needed, written.keySet());
      }
      value(needed, other);
    }
    pending.remove(name);
    double value = Scope.of(values).number(node);
    values.put(name, value);
    return value;
  }

  private static void require(String condition, Node advice, Map<String, Double> values) {
    Node formula = new Node(advice.place(), new Node.Text(condition));
    String reason = advice.text();
    if (Scope.of(values).number(formula) == 0) {
      String actual =
          Scope.parse(formula).names().stream()
              .map(name -> name + " = " + Scope.show(values.getOrDefault(name, Double.NaN)))
              .collect(Collectors.joining(", "));
      throw advice.error("does not hold for " + actual + ". " + reason);
    }
  }
}
