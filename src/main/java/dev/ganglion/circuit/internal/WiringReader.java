package dev.ganglion.circuit.internal;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Connectivity.Pair;
import dev.ganglion.circuit.Connectivity.Pattern;
import dev.ganglion.circuit.Connectivity.Shape;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.Synapses.Values;
import dev.ganglion.circuit.internal.wiring.Chances;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Call;
import dev.ganglion.expression.Expression.Constant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads which pairs of two populations a group connects, and numbers for each of its synapses. */
final class WiringReader {
  final Shape shape;
  final Connectivity connectivity;
  private final Node node;
  private final Scope circuit;
  private final Population sender;
  private final Population receiver;

  /** The listed pairs in the order in which they are written. */
  private final Set<Pair> written = new LinkedHashSet<>();

  WiringReader(Node node, Population sender, Population receiver, Scope circuit) {
    this.node = node;
    this.circuit = circuit;
    this.sender = sender;
    this.receiver = receiver;
    shape = new Shape(receiver.size(), sender.size(), circuit.parameters());
    connectivity = node.find("connect").map(this::connectivity).orElse(Pattern.ALL);
  }

  Chances.Census census() {
    if (connectivity instanceof Pattern pattern) {
      return new Chances.Census(
          (double) sender.size() * (pattern == Pattern.ONE_TO_ONE ? 1 : receiver.size()), 0);
    }
    if (connectivity instanceof Connectivity.Listed listed) {
      return new Chances.Census(listed.pairs().size(), 0);
    }
    if (connectivity instanceof Connectivity.Degree degree) {
      return new Chances.Census(
          (double) degree.count() * (degree.inputs() ? receiver : sender).size(), 0);
    }
    Expression formula = formula(node.get("connect"));
    try {
      return new Chances(formula, shape).census();
    } catch (InputException e) {
      throw node.get("connect").error(String.valueOf(e.getMessage()));
    }
  }

  private Connectivity connectivity(Node connect) {
    if (connect.value() instanceof Node.Items) {
      return listed(connect);
    }
    if (connect.value() instanceof Node.Members) {
      return degree(connect);
    }
    List<Pattern> patterns = List.of(Pattern.values());
    List<String> words = patterns.stream().map(Pattern::toString).toList();
    if (connect.value() instanceof Node.Text text && words.contains(text.text())) {
      Pattern pattern = patterns.get(words.indexOf(text.text()));
      if (pattern == Pattern.ONE_TO_ONE && sender.size() != receiver.size()) {
        throw connect.error("one-to-one needs equal sizes, but " + sizes());
      }
      return pattern;
    }
    if (connect.value() instanceof Node.Text text
        && text.text().matches("[A-Za-z_-]{3,}")
        && !shape.parameters().containsKey(text.text())) {
      throw connect.unknown("pattern", text.text(), words);
    }
    Expression formula = formula(connect);
    if (formula.fold(shape.parameters()) instanceof Constant chance
        && !(chance.value() >= 0 && chance.value() <= 1)) {
      throw connect.error("a probability lies between 0 and 1, but this is " + chance);
    }
    return formula instanceof Call call && call.operator().isLogical() && !formula.isRandom()
        ? new Connectivity.Condition(formula)
        : new Connectivity.Probability(formula);
  }

  private Expression formula(Node connect) {
    return circuit.plus(List.of("i", "j")).formula(connect);
  }

  private Connectivity degree(Node connect) {
    connect.allow("inputs", "outputs", "where");
    boolean inputs = connect.has("inputs");
    if (inputs == connect.has("outputs")) {
      throw connect.error(
          "give either \"inputs\", for each receiver, or \"outputs\", for each sender");
    }
    Node written = connect.get(inputs ? "inputs" : "outputs");
    int count = circuit.count(written, 0, Limits.NEURONS, "partners");
    if (count > (inputs ? sender : receiver).size()) {
      throw written.error("a neuron cannot have " + count + " different partners: " + sizes());
    }
    return new Connectivity.Degree(
        count, inputs, connect.find("where").map(this::formula).orElse(new Constant(1)));
  }

  private Connectivity listed(Node connect) {
    for (Node item : connect.items()) {
      if (item.items().size() != 2) {
        throw item.error("a connection is written [receiver, sender]");
      }
      int i = circuit.count(item.items().get(0), 0, Limits.NEURONS, "neurons");
      int j = circuit.count(item.items().get(1), 0, Limits.NEURONS, "neurons");
      if (i >= receiver.size() || j >= sender.size()) {
        throw item.error("there is no receiver " + i + " with sender " + j + ": " + sizes());
      }
      if (!written.add(new Pair(i, j))) {
        throw item.error("this pair is listed twice");
      }
    }
    return new Connectivity.Listed(
        written.stream()
            .sorted(Comparator.comparingInt(Pair::sender).thenComparingInt(Pair::receiver))
            .toList());
  }

  /** A matrix, a list, or a formula that reads i, j and the names in a scope. */
  Values values(Node values, Scope scope) {
    if (!(values.value() instanceof Node.Items rows)) {
      return new Synapses.Formula(scope.plus(List.of("i", "j")).formula(values));
    }
    if (connectivity instanceof Connectivity.Listed
        && rows.inOrder().stream().noneMatch(row -> row.value() instanceof Node.Items)) {
      Iterator<Double> numbers = circuit.numbers(values, written.size(), "listed pairs").iterator();
      Map<Pair, Double> byPair = new LinkedHashMap<>();
      written.forEach(pair -> byPair.put(pair, numbers.next()));
      return new Synapses.ByPair(Collections.unmodifiableMap(byPair));
    }
    if (!rows.inOrder().stream().allMatch(row -> row.value() instanceof Node.Items)) {
      throw values.error(
          "a matrix is a list of rows, [[...], ...], with one row a receiver and one column a sender");
    }
    if (rows.inOrder().size() != receiver.size()) {
      throw values.error(
          "the matrix has %s rows, but needs one for each of the %s neurons of \"%s\""
              .formatted(rows.inOrder().size(), receiver.size(), receiver.name()));
    }
    List<List<Double>> matrix = new ArrayList<>();
    for (Node row : rows.inOrder()) {
      if (row.items().size() != sender.size()) {
        throw row.error(
            "the row has %s numbers, but needs one for each of the %s neurons of \"%s\""
                .formatted(row.items().size(), sender.size(), sender.name()));
      }
      matrix.add(row.items().stream().map(circuit::number).toList());
    }
    return new Synapses.Matrix(List.copyOf(matrix));
  }

  private String sizes() {
    return "\"%s\" has %s neurons and \"%s\" has %s"
        .formatted(sender.name(), sender.size(), receiver.name(), receiver.size());
  }
}
