package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import java.util.Collection;
import java.util.Map;

/** Reads references such as {@code z} and {@code z.v}. */
final class Ports {
  private Ports() {}

  /** Splits a reference after the name of its population. */
  static Port split(Node node, Collection<String> populations) {
    String text = node.text();
    int dot = text.indexOf('.');
    String population = dot < 0 ? text : text.substring(0, dot);
    if (!populations.contains(population)) {
      throw node.unknown("population", population, populations);
    }
    return new Port(population, dot < 0 ? Port.OUTPUT : text.substring(dot + 1));
  }

  /** A reference to a value that exists. */
  static Port existing(Node node, Map<String, Population> populations) {
    Port port = split(node, populations.keySet());
    Population population = owner(port, populations);
    if (!population.variables().contains(port.variable())) {
      throw node.unknown("variable", port.variable(), population.variables());
    }
    return port;
  }

  static Population owner(Port port, Map<String, Population> populations) {
    Population population = populations.get(port.population());
    if (population == null) {
      throw new IllegalArgumentException("no population " + port.population());
    }
    return population;
  }
}
