package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Connectivity.Pair;
import dev.ganglion.circuit.Connectivity.Pattern;
import dev.ganglion.circuit.Connectivity.Shape;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.Synapses.Effect;
import dev.ganglion.circuit.Synapses.Values;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Call;
import dev.ganglion.expression.Expression.Constant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** Reads one group of synapses, and checks it against the sizes of its two populations. */
final class SynapsesReader {
  private final Node node;
  private final Map<String, Population> populations;
  private final Scope circuit;
  private final Port from;
  private final Port to;
  private final Population sender;
  private final Population receiver;
  private final Shape shape;
  private final Connectivity connectivity;

  SynapsesReader(Node node, Map<String, Population> populations, Scope circuit) {
    this.node = node;
    this.populations = populations;
    this.circuit = circuit;
    from = Ports.existing(node.get("from"), populations);
    to = Ports.existing(node.get("to"), populations);
    sender = Ports.owner(from, populations);
    receiver = Ports.owner(to, populations);
    shape = new Shape(receiver.size(), sender.size(), circuit.parameters());
    connectivity = node.find("connect").map(this::connectivity).orElse(Pattern.ALL);
  }

  Synapses read(String name) {
    Values zero = new Synapses.Formula(new Constant(0));
    return new Synapses(
        name,
        node.place().toString(),
        from,
        to,
        effect(),
        connectivity,
        node.find("weight").map(this::weight).orElse(new Synapses.Formula(new Constant(1))),
        node.find("delay")
            .map(delay -> Delays.bound(delay, values(delay), connectivity, shape))
            .orElse(new Synapses.Delay(zero, 0, 0)),
        node.find("plasticity")
            .map(rule -> new PlasticityReader(rule, from, to, populations, circuit).read()));
  }

  /** How many pairs must be tried one by one to find the synapses. */
  double testedPairs() {
    return pairFormula().isPresent() ? (double) shape.receivers() * shape.senders() : 0;
  }

  /** How many synapses there will be, on average if they are drawn. */
  double expectedCount() {
    double pairs = (double) shape.receivers() * shape.senders();
    if (pairFormula().isPresent()) {
      return sumOfChances(pairFormula().get());
    }
    if (connectivity instanceof Connectivity.Listed listed) {
      return listed.pairs().size();
    }
    if (connectivity instanceof Pattern pattern) {
      return pattern == Pattern.ONE_TO_ONE ? shape.senders() : pairs;
    }
    return pairs * circuit.number(node.get("connect"));
  }

  private Optional<Expression> pairFormula() {
    Expression formula = new Constant(1);
    if (connectivity instanceof Connectivity.Condition condition) {
      formula = condition.condition();
    } else if (connectivity instanceof Connectivity.Probability chance) {
      formula = chance.probability();
    }
    return Optional.of(formula.fold(shape.parameters())).filter(f -> !(f instanceof Constant));
  }

  private double sumOfChances(Expression formula) {
    double sum = 0;
    long[] stream = {0};
    for (int j = 0; j < shape.senders(); j++) {
      for (int i = 0; i < shape.receivers(); i++) {
        double chance = Connectivity.at(formula, i, j, stream);
        if (!(chance >= 0 && chance <= 1)) {
          throw node.get("connect")
              .error(
                  "for i = %s and j = %s this is %s, not a truth value or a probability"
                      .formatted(i, j, Scope.show(chance)));
        }
        sum += chance;
      }
    }
    return sum;
  }

  private Effect effect() {
    boolean max =
        node.find("pool")
            .map(n -> n.choice("pool", List.of("sum", "max")).equals("max"))
            .orElse(false);
    if (receiver.dendrites().contains(to.variable())) {
      return max ? Effect.MAX : Effect.SUM;
    }
    if (!sender.isSpiking() || !from.isOutput() || max) {
      throw node.get("to")
          .error(
              "\"%s\" is a state variable, to which only spikes can add; name a dendrite instead"
                  .formatted(to));
    }
    return Effect.JUMP;
  }

  private Connectivity connectivity(Node connect) {
    if (connect.value() instanceof Node.Items) {
      return listed(connect);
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
    Expression formula = circuit.plus(List.of("i", "j")).formula(connect);
    if (formula.fold(shape.parameters()) instanceof Constant chance
        && !(chance.value() >= 0 && chance.value() <= 1)) {
      throw connect.error("a probability lies between 0 and 1, but this is " + chance);
    }
    return formula instanceof Call call && call.operator().isLogical() && !formula.isRandom()
        ? new Connectivity.Condition(formula)
        : new Connectivity.Probability(formula);
  }

  private Connectivity listed(Node connect) {
    TreeSet<Pair> pairs =
        new TreeSet<>(Comparator.comparingInt(Pair::sender).thenComparingInt(Pair::receiver));
    for (Node item : connect.items()) {
      if (item.items().size() != 2) {
        throw item.error("a connection is written [receiver, sender]");
      }
      int i = circuit.count(item.items().get(0), 0, Limits.NEURONS, "neurons");
      int j = circuit.count(item.items().get(1), 0, Limits.NEURONS, "neurons");
      if (i >= receiver.size() || j >= sender.size()) {
        throw item.error("there is no receiver " + i + " with sender " + j + ": " + sizes());
      }
      if (!pairs.add(new Pair(i, j))) {
        throw item.error("this pair is listed twice");
      }
    }
    return new Connectivity.Listed(List.copyOf(pairs));
  }

  private Values weight(Node weight) {
    Values values = values(weight);
    if (values instanceof Synapses.Formula formula
        && formula.expression().fold(shape.parameters()) instanceof Constant fixed
        && !Double.isFinite(fixed.value())) {
      throw weight.error(formula.expression() + " is " + fixed + ", not a finite number");
    }
    return values;
  }

  private Values values(Node values) {
    if (!(values.value() instanceof Node.Items rows)) {
      return new Synapses.Formula(circuit.plus(List.of("i", "j")).formula(values));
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
