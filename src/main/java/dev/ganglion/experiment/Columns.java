package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation.Synapse;
import dev.ganglion.internal.Message;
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

/** The columns of a recording, found by the names that the user gave. */
final class Columns {
  /** The name of a column is its plain one, unless another column has that too. */
  private record Group(
      int size, IntFunction<String> plain, IntFunction<String> exact, IntToDoubleFunction values) {}

  private final Run run;
  private final Set<String> added = new HashSet<>();

  private final List<Group> groups = new ArrayList<>();
  private int width;

  Columns(Run run) {
    this.run = run;
  }

  void addLabel() {
    add(1, k -> "label", k -> run.simulation().label());
  }

  /** Adds a column for each neuron or synapse. A name that is there already adds nothing. */
  void add(String name) {
    if (!added.add(name)) {
      return;
    }
    if (name.equals("forecast") && run.circuit().forecast().isPresent()) {
      addNumbered(name, run.feed().width(), run::forecast);
    } else if (name.equals("truth") && run.feed().hasTruth() && !isOfNeurons(name)) {
      add(1, k -> name, k -> run.feed().truth());
    } else {
      Probe probe = probe(name);
      String[] parts = name.split("\\.", 2);
      if (!isOfNeurons(parts)) {
        int[] order = rowByRow(run.simulation().synapses(parts[0]));
        add(probe.size(), k -> probe.name(order[k]), k -> probe.get(order[k]));
      } else {
        addNumbered(name, probe.size(), probe::get);
      }
    }
  }

  /** The order of a matrix's entries, so that a row of a file reshapes to the weight matrix. */
  private static int[] rowByRow(List<Synapse> synapses) {
    return IntStream.range(0, synapses.size())
        .boxed()
        .sorted(
            Comparator.comparing(
                synapses::get,
                Comparator.comparingInt(Synapse::receiver).thenComparingInt(Synapse::sender)))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** Tells whether a name, or a name and a variable, are a population's and not a group's. */
  private boolean isOfNeurons(String... parts) {
    return run.circuit().populations().stream()
        .filter(each -> each.name().equals(parts[0]))
        .anyMatch(each -> parts.length == 1 || each.variables().contains(parts[1]));
  }

  private Probe probe(String name) {
    try {
      return run.simulation().probe(name);
    } catch (InputException unknown) {
      Object cause =
          switch (name) {
            case "forecast" -> run.circuit().name() + " has no \"forecast\"";
            case "truth" -> Message.of("the true states need %s", Message.setting("truth"));
            default -> unknown;
          };
      throw Message.of("%s: %s", Message.setting("record"), cause).error();
    }
  }

  private void addNumbered(String name, int size, IntToDoubleFunction values) {
    groups.add(new Group(size, k -> name + k, k -> name + "[" + k + "]", values));
    width += size;
  }

  private void add(int size, IntFunction<String> name, IntToDoubleFunction values) {
    groups.add(new Group(size, name, name, values));
    width += size;
  }

  int width() {
    return width;
  }

  /** Neuron 10 of x and neuron 0 of x1 would both be x10, so such groups get brackets. */
  List<String> header(String... leading) {
    Map<String, Long> uses =
        groups.stream()
            .flatMap(g -> names(g, g.plain()))
            .collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    List<String> header = new ArrayList<>(List.of(leading));
    for (Group group : groups) {
      boolean clashes =
          names(group, group.plain()).anyMatch(name -> uses.getOrDefault(name, 0L) > 1);
      names(group, clashes ? group.exact() : group.plain()).forEach(header::add);
    }
    return header;
  }

  private static Stream<String> names(Group group, IntFunction<String> name) {
    return IntStream.range(0, group.size()).mapToObj(name);
  }

  /** Fills the end of a row with the present values, and returns the row. */
  double[] read(double[] row) {
    int at = row.length - width();
    for (Group group : groups) {
      for (int k = 0; k < group.size(); k++) {
        row[at++] = group.values().applyAsDouble(k);
      }
    }
    return row;
  }
}
