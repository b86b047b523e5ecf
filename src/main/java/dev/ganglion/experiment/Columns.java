package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation.Synapse;
import dev.ganglion.experiment.Recordable.Range;
import dev.ganglion.internal.Message;
import dev.ganglion.matrix.internal.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a recording, found by the names that the user gave. */
final class Columns {
  /** The name of a column is its plain one, unless another column has that too. */
  private record Group(
      int size, IntFunction<String> plain, IntFunction<String> exact, IntToDoubleFunction values) {}

  private final Run run;
  private final Set<String> added = new HashSet<>();

  private final List<Group> groups = new ArrayList<>();
  private boolean labelled;

  Columns(Run run) {
    this.run = run;
  }

  void addLabel() {
    if (!labelled) {
      add(1, k -> "label", k -> run.simulation().label());
    }
    labelled = true;
  }

  /** Adds the columns of a name, a range or a formula. One that is there already adds nothing. */
  void add(String text) {
    if (!added.add(text)) {
      return;
    }
    Recordable part = Recordable.parse(text);
    String[] words = part.name().split("\\.", 2);
    Circuit circuit = run.circuit();
    List<String> measures = run.measures().names();
    Probe probe = probe(part.name());
    Synapses group =
        circuit.synapses().stream().filter(g -> g.name().equals(words[0])).findAny().orElse(null);
    if (text.equals("forecast") && circuit.forecast().isPresent()) {
      addNumbered(text, new Range(0, run.feed().width() - 1), run::forecast);
    } else if (text.equals("truth") && run.feed().hasTruth() && !isOfNeurons(text)) {
      add(1, k -> text, k -> run.feed().truth());
    } else if (isOfNeurons(words) && probe != null && part.ranges().size() < 2) {
      addNumbered(part.name(), part.range(0, probe.size()), probe::get);
    } else if (group != null && probe != null && !isOfNeurons(words)) {
      addSynapses(part, group, probe);
    } else if (measures.contains(text)) {
      int index = measures.indexOf(text);
      groups.add(new Group(1, k -> text, k -> "(" + text + ")", k -> run.measures().value(index)));
    } else if (text.equals("measures") && !measures.isEmpty()) {
      measures.forEach(this::add);
    } else if (text.equals("label") && circuit.output().isPresent()) {
      addLabel();
    } else {
      addFormula(text);
    }
  }

  /** In the order of a matrix's entries, so that a row of a file reshapes to the weight matrix. */
  private void addSynapses(Recordable part, Synapses group, Probe probe) {
    Range receivers = part.range(0, run.circuit().population(group.to().population()).size());
    Range senders = part.range(1, run.circuit().population(group.from().population()).size());
    List<Synapse> all = run.simulation().synapses(group.name());
    Comparator<Synapse> rowByRow =
        Comparator.comparingInt(Synapse::receiver).thenComparingInt(Synapse::sender);
    int[] order =
        IntStream.range(0, all.size())
            .filter(k -> receivers.has(all.get(k).receiver()) && senders.has(all.get(k).sender()))
            .boxed()
            .sorted(Comparator.comparing(all::get, rowByRow))
            .mapToInt(Integer::intValue)
            .toArray();
    if (order.length == 0 && !part.ranges().isEmpty()) {
      throw refusal(group.name() + " has no synapse between those neurons");
    }
    add(order.length, k -> probe.name(order[k]), k -> probe.get(order[k]));
  }

  private void addFormula(String text) {
    Term term;
    try {
      term = run.measures().formula(text);
    } catch (InputException e) {
      throw refusal(whyNot(text, e));
    }
    int columns = term.columns();
    IntFunction<String> exact =
        k ->
            "("
                + text
                + ")"
                + (term.isNumber()
                    ? ""
                    : term.isVector()
                        ? "[" + k + "]"
                        : "[" + k / columns + "][" + k % columns + "]");
    IntToDoubleFunction values =
        k -> {
          try {
            return term.evaluate().data[k];
          } catch (InputException e) {
            throw refusal(Message.of("%s, at step %s: %s", text, run.step(), e));
          }
        };
    groups.add(new Group(term.entries(), term.isNumber() ? k -> text : exact, exact, values));
  }

  private Object whyNot(String text, InputException asFormula) {
    return switch (text) {
      case "forecast", "measures" -> run.circuit().name() + " has no \"" + text + "\"";
      case "label" -> run.circuit().name() + " has no \"output\"";
      case "truth" -> Message.of("the true states need %s", Message.setting("truth"));
      default -> Message.of("in \"%s\", %s", text, asFormula);
    };
  }

  private static InputException refusal(Object cause) {
    return Message.of("%s: %s", Message.setting("record"), cause).error();
  }

  /** Tells whether a name, or a name and a variable, are a population's and not a group's. */
  private boolean isOfNeurons(String... parts) {
    return run.circuit().populations().stream()
        .filter(each -> each.name().equals(parts[0]))
        .anyMatch(each -> parts.length == 1 || each.variables().contains(parts[1]));
  }

  private @Nullable Probe probe(String name) {
    try {
      return run.simulation().probe(name);
    } catch (InputException unknown) {
      return null; // It may be a measure or a formula, whose errors suggest every name.
    }
  }

  private void addNumbered(String name, Range range, IntToDoubleFunction values) {
    int first = range.first();
    groups.add(
        new Group(
            range.last() - first + 1,
            k -> name + (first + k),
            k -> name + "[" + (first + k) + "]",
            k -> values.applyAsDouble(first + k)));
  }

  private void add(int size, IntFunction<String> name, IntToDoubleFunction values) {
    groups.add(new Group(size, name, name, values));
  }

  /**
   * The names of the columns, each once. Neuron 10 of x and neuron 0 of x1 would both be x10, so
   * such groups get brackets.
   */
  List<String> header(String... leading) {
    Map<String, Long> uses =
        Stream.concat(Stream.of(leading), groups.stream().flatMap(g -> names(g, g.plain())))
            .collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    List<String> header = new ArrayList<>(List.of(leading));
    for (Group group : groups) {
      boolean clashes =
          names(group, group.plain()).anyMatch(name -> uses.getOrDefault(name, 0L) > 1);
      names(group, clashes ? group.exact() : group.plain()).forEach(header::add);
    }
    if (Set.copyOf(header).size() < header.size()) {
      throw refusal("two of the ranges for one file overlap, so their columns would share a name");
    }
    return header;
  }

  private static Stream<String> names(Group group, IntFunction<String> name) {
    return IntStream.range(0, group.size()).mapToObj(name);
  }

  /** Fills a row from a place on with the present values, and returns the row. */
  double[] read(double[] row, int from) {
    int at = from;
    for (Group group : groups) {
      for (int k = 0; k < group.size(); k++) {
        row[at++] = group.values().applyAsDouble(k);
      }
    }
    return row;
  }
}
