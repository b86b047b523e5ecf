package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation.Synapse;
import dev.ganglion.internal.Message;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The columns of a recording, found by the names that the user gave. */
final class Columns {
  private record Group(int size, IntToDoubleFunction values) {}

  private final Run run;
  private final Set<String> added = new HashSet<>();
  private final List<String> names = new ArrayList<>();
  private final List<Group> groups = new ArrayList<>();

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
      add(run.feed().width(), channel -> name + channel, run::forecast);
    } else if (name.equals("truth") && run.feed().hasTruth() && !isOfNeurons(name)) {
      add(1, k -> name, k -> run.feed().truth());
    } else {
      Probe probe = probe(name);
      String[] parts = name.split("\\.", 2);
      if (!isOfNeurons(parts)) {
        int[] order = rowByRow(run.simulation().synapses(parts[0]));
        add(probe.size(), k -> probe.name(order[k]), k -> probe.get(order[k]));
      } else {
        add(probe.size(), k -> name + k, probe::get);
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

  private void add(int size, IntFunction<String> name, IntToDoubleFunction values) {
    for (int k = 0; k < size; k++) {
      names.add(name.apply(k));
    }
    groups.add(new Group(size, values));
  }

  int width() {
    return names.size();
  }

  List<String> header(String... leading) {
    List<String> header = new ArrayList<>(List.of(leading));
    header.addAll(names);
    return header;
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
