package dev.ganglion.circuit.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** A directed graph of populations, by their names. */
final class Graph {
  private final Map<String, List<String>> forward = new LinkedHashMap<>();
  private final Map<String, List<String>> backward = new HashMap<>();

  Graph(Collection<String> nodes) {
    nodes.forEach(node -> forward.put(node, new ArrayList<>()));
  }

  void add(String from, String to) {
    Objects.requireNonNull(forward.get(from)).add(to);
    backward.computeIfAbsent(to, node -> new ArrayList<>()).add(from);
  }

  /** Puts the nodes on one loop. */
  void tie(List<String> nodes) {
    for (int k = 0; k < nodes.size(); k++) {
      add(nodes.get(k), nodes.get((k + 1) % nodes.size()));
    }
  }

  /** For each node, the set of those that it shares a loop with, and itself (Kosaraju's method). */
  Map<String, Set<String>> loops() {
    Deque<String> finished = new ArrayDeque<>();
    Set<String> seen = new HashSet<>();
    forward.keySet().forEach(node -> walk(node, forward, seen, finished::push));
    seen.clear();
    Map<String, Set<String>> loops = new HashMap<>();
    for (String node : finished) {
      Set<String> loop = new HashSet<>();
      walk(node, backward, seen, loop::add);
      loop.forEach(member -> loops.put(member, loop));
    }
    return loops;
  }

  private static void walk(
      String node, Map<String, List<String>> edges, Set<String> seen, Consumer<String> done) {
    if (seen.add(node)) {
      for (String next : edges.getOrDefault(node, List.of())) {
        walk(next, edges, seen, done);
      }
      done.accept(node);
    }
  }
}
