package dev.ganglion;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.circuit.Circuit;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Short circuit texts for tests. */
public final class TestCircuits {
  private TestCircuits() {}

  /** Parses the members of a circuit after its format, written with single quotes. */
  public static Circuit circuit(String members) {
    return Circuit.parse(("{'format': 1, " + members + "}").replace('\'', '"'), "my.json");
  }

  /** A circuit whose JSON has been changed. */
  public static Circuit edited(Circuit circuit, Consumer<ObjectNode> edit) {
    try {
      ObjectNode root = (ObjectNode) new ObjectMapper().readTree(circuit.toJson());
      edit.accept(root);
      return Circuit.parse(root.toString(), "my.json");
    } catch (JsonProcessingException e) {
      throw new AssertionError(e);
    }
  }

  /** A shipped circuit, with few neurons if it has many, so that the interpreter is quick. */
  public static Circuit small(String name) {
    Circuit circuit = Circuit.shipped(name);
    Map<String, Double> sizes =
        new HashMap<>(Map.of("neurons", 100.0, "atoms", 6.0, "groups", 2.0));
    sizes.keySet().retainAll(circuit.parameters().keySet());
    return circuit.with(sizes);
  }
}
