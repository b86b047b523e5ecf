package dev.ganglion.circuit.internal.theory;

import dev.ganglion.InputException;
import dev.ganglion.circuit.internal.Node;
import dev.ganglion.circuit.internal.Scope;
import dev.ganglion.matrix.internal.Term;
import dev.ganglion.matrix.internal.Workspace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/** A compiled matrix formula and its place in the file, which every error of it names. */
public record Formula(Node node, Term term) {
  static Formula compile(Node node, Workspace workspace) {
    if (node.value() instanceof Node.Numeral numeral) {
      return new Formula(node, Term.constant(numeral.number()));
    }
    String text = node.text();
    return new Formula(node, at(node, () -> workspace.formula(text)));
  }

  public DMatrixRMaj evaluate() {
    return at(node, term::evaluate);
  }

  Formula requireCondition(String example) {
    if (!term.isCondition()) {
      throw node.error("expected a condition, as in \"" + example + "\"");
    }
    return this;
  }

  /** Whether every entry is true. NaN is not. */
  public boolean holds() {
    return firstFalse() < 0;
  }

  /** The place of the first entry that is not true, counted row by row, or -1. */
  public int firstFalse() {
    double[] entries = evaluate().data;
    for (int k = 0; k < entries.length; k++) {
      if (!(Math.abs(entries[k]) > 0)) {
        return k;
      }
    }
    return -1;
  }

  static <T> T at(Node node, Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw node.error(String.valueOf(e.getMessage()));
    }
  }

  /** The names that a formula reads; none, if the node is no text. */
  static Set<String> names(Node node) {
    return node.value() instanceof Node.Text text
        ? at(node, () -> Workspace.namesIn(text.text()))
        : Set.of();
  }

  static String written(Node formula) {
    return formula.value() instanceof Node.Numeral n ? Scope.show(n.number()) : formula.text();
  }

  /** The items of a list under a key. One item may stand without its list. */
  static List<Node> list(Node owner, String key) {
    return owner
        .find(key)
        .map(node -> node.value() instanceof Node.Items items ? items.inOrder() : List.of(node))
        .orElse(List.of());
  }

  /** Visits named formulas, each after those among them that it reads. */
  static void inOrder(Map<String, Node> section, BiConsumer<String, Node> visitor) {
    Set<String> done = new HashSet<>();
    section.keySet().forEach(name -> visit(name, section, new ArrayList<>(), done, visitor));
  }

  private static void visit(
      String name,
      Map<String, Node> section,
      List<String> path,
      Set<String> done,
      BiConsumer<String, Node> visitor) {
    Node node = section.get(name);
    if (node == null || done.contains(name)) {
      return;
    }
    if (path.contains(name)) {
      String cycle = String.join(" -> ", path.subList(path.indexOf(name), path.size()));
      throw node.error("it depends on itself: " + cycle + " -> " + name);
    }
    path.add(name);
    for (String other : names(node)) {
      visit(other, section, path, done, visitor);
    }
    path.remove(name);
    done.add(name);
    visitor.accept(name, node);
  }
}
