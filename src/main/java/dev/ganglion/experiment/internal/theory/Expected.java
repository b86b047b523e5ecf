package dev.ganglion.experiment.internal.theory;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.internal.theory.Reference.Pair;
import dev.ganglion.internal.Message;
import dev.ganglion.signal.internal.NumberTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Values that were computed elsewhere: a row for each step, or for the steps in a column {@code t}.
 * The columns are named as a run records them, or else are the output neurons in order.
 */
public final class Expected {
  private static final double[] SKIPPED = {};

  /** One number of the simulation. */
  private record Value(String name, boolean weight, DoubleSupplier now) {}

  private final String name;
  private final Simulation simulation;
  private final NumberTable table;
  private final int time;
  private int taken;
  private double[] row = SKIPPED;

  public Expected(String name, NumberTable table, Simulation simulation) {
    this.name = name;
    this.table = table;
    this.simulation = simulation;
    time = table.names().indexOf("t");
    double before = -1;
    for (int k = 0; time >= 0 && k < table.rows().size(); k++) {
      double step = table.rows().get(k)[time];
      if (step <= before || step != Math.rint(step)) {
        throw new InputException(
            "%s: the column t must hold rising steps from 0, but row %s has %s"
                .formatted(name, k + 1, Measures.brief(step)));
      }
      before = step;
    }
  }

  public Reference reference(Consumer<String> notices) {
    Map<Integer, Value> columns = match(notices);
    List<Pair> pairs = new ArrayList<>();
    Map<String, Integer> places = new HashMap<>();
    columns.forEach(
        (column, value) -> {
          places.put(value.name(), column);
          Supplier<double[]> theirs = Reference.array(1, k -> row[column]);
          pairs.add(
              new Pair(
                  value.weight(),
                  Reference.array(1, k -> value.now().getAsDouble()),
                  () -> row.length == 0 ? row : theirs.get(),
                  k -> value.name()));
        });
    String output = simulation.circuit().output().orElse("");
    return new Reference(
        name,
        sample -> advance(),
        pairs,
        k -> {
          Integer column = places.get(output + "[" + k + "]");
          return column == null || row.length == 0 ? Double.NaN : row[column];
        },
        null,
        Map::of);
  }

  private void advance() {
    boolean more = taken < table.rows().size();
    if (!more && time < 0) {
      throw Message.of(
              "%s: has %s rows, but the run has more steps; to compare only those, set %s",
              name, taken, Message.setting("steps", taken))
          .error();
    }
    boolean due =
        more && (time < 0 || table.rows().get(taken)[time] == (double) (simulation.steps() - 1));
    row = due ? table.rows().get(taken++) : SKIPPED;
  }

  /**
   * Refuses a comparison that left rows out, since they would pass unseen.
   *
   * @param shortened whether the user limited the run's steps
   */
  public void requireCompared(boolean shortened, Consumer<String> notices) {
    if (taken == 0 || (taken < table.rows().size() && !shortened)) {
      throw new InputException(
          "%s: the run ended after %s steps, with %s of the %s rows compared"
              .formatted(name, simulation.steps(), taken, table.rows().size()));
    }
    if (taken < simulation.steps()) {
      notices.accept(
          "%s: has rows for %s of the %s steps".formatted(name, taken, simulation.steps()));
    }
  }

  /** The value that each column stands for. */
  private Map<Integer, Value> match(Consumer<String> notices) {
    List<String> headers = table.names();
    List<Integer> data = IntStream.range(0, headers.size()).filter(k -> k != time).boxed().toList();
    Map<String, Value> known = values();
    Map<Integer, Value> columns = new TreeMap<>();
    data.stream()
        .filter(k -> known.containsKey(headers.get(k)))
        .forEach(k -> columns.put(k, known.get(headers.get(k))));
    Probe output = simulation.circuit().output().map(simulation::probe).orElse(null);
    if (columns.size() < data.size()
        && output != null
        && output.size() == data.size()
        && !headers.contains("label")) {
      IntStream.range(0, data.size())
          .forEach(k -> columns.put(data.get(k), value(output, k, false)));
    }
    if (columns.isEmpty()) {
      throw new InputException(
          "%s: has %s rows of %s columns, but %s; name the columns as a run records them, as in y0 and w[0][1]"
              .formatted(
                  name,
                  table.rows().size(),
                  data.size(),
                  output == null
                      ? "the circuit has no \"output\""
                      : "the output has " + output.size() + " neurons"));
    }
    List<String> unknown =
        data.stream().filter(k -> !columns.containsKey(k)).map(headers::get).toList();
    if (!unknown.isEmpty()) {
      notices.accept(
          name
              + ": not compared, since the circuit has no such value: "
              + String.join(", ", unknown));
    }
    return columns;
  }

  /**
   * The simulation's numbers by the names that a column may have, as far as some column begins so.
   */
  private Map<String, Value> values() {
    Map<String, Value> values = new HashMap<>();
    for (Synapses group : simulation.circuit().synapses()) {
      Probe probe = simulation.weightProbe(group.name());
      for (int k = 0; k < (isMentioned(group.name() + "[") ? probe.size() : 0); k++) {
        values.put(probe.name(k), value(probe, k, true));
      }
    }
    for (Population population : simulation.circuit().populations()) {
      for (String variable : population.variables()) {
        String port = new Port(population.name(), variable).toString();
        Probe probe = simulation.probe(port);
        for (int k = 0; k < (isMentioned(port) ? probe.size() : 0); k++) {
          values.put(port + k, value(probe, k, false));
          values.put(probe.name(k), value(probe, k, false));
        }
        if (probe.size() == 1) {
          values.put(port, value(probe, 0, false));
        }
      }
    }
    if (simulation.circuit().output().isPresent()) {
      values.putIfAbsent("label", new Value("label", false, simulation::label));
    }
    return values;
  }

  private boolean isMentioned(String start) {
    return table.names().stream().anyMatch(header -> header.startsWith(start));
  }

  private static Value value(Probe probe, int index, boolean weight) {
    return new Value(probe.name(index), weight, () -> probe.get(index));
  }
}
