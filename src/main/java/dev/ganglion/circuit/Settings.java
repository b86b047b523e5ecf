package dev.ganglion.circuit;

import java.util.Optional;

/** The settings of a neuron type or a named rule: the user's value, or else the default. */
final class Settings {
  private Settings() {}

  /** The user's value. It is an error to leave out one whose default is null. */
  static Optional<Node> given(Node user, String name, Node fallback, String owner) {
    Optional<Node> given = user.find(name);
    if (given.isEmpty() && fallback.value() instanceof Node.Null) {
      throw user.error(owner + " needs \"" + name + "\"");
    }
    return given;
  }
}
