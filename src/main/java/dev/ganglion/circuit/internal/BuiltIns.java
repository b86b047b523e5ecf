package dev.ganglion.circuit.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** What the jar holds: neuron types, learning rules and circuits, all in the users' own format. */
public final class BuiltIns {
  private static final Node LIBRARY =
      JsonCodec.parse(resource("circuit/built-ins.json"), "built-ins.json");

  private BuiltIns() {}

  static Map<String, Node> neuronTypes() {
    return LIBRARY.members("neuronTypes");
  }

  static Map<String, Node> methods() {
    return LIBRARY.members("methods");
  }

  static Map<String, Node> rules() {
    return LIBRARY.members("rules");
  }

  /** An index names them, since a jar or a native image cannot list a directory. */
  public static List<String> circuitNames() {
    return new String(resource("circuit/shipped.txt"), StandardCharsets.UTF_8).lines().toList();
  }

  static Node circuit(String name) {
    return JsonCodec.parse(resource("circuits/" + name + ".json"), name + ".json");
  }

  private static byte[] resource(String name) {
    try (InputStream in =
        Objects.requireNonNull(BuiltIns.class.getResourceAsStream("/dev/ganglion/" + name), name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
