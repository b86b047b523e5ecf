package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.engine.Probe;
import dev.ganglion.internal.Message;
import dev.ganglion.signal.TableWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Observers that stream a run's numbers to files, as CSV or .npy. */
public final class Recordings {
  /** The name under which all spiking populations are recorded together. */
  private static final String SPIKES = "spikes";

  private Recordings() {}

  /** The step, any label, the output population and the named values, at every nth step. */
  public static Run.Observer results(Run run, List<String> names, long every, OutputFile file) {
    if (run.circuit().output().isEmpty()) {
      if (names.isEmpty() && spiking(run).isEmpty()) {
        throw Message.of(
                "%s: has no \"output\"; name what to write with %s",
                run.circuit().name(), Message.setting("record"))
            .error();
      }
      return of(run, names.isEmpty() ? spiking(run) : names, every, file);
    }
    Columns columns = new Columns(run);
    if (Theory.of(run.circuit()).givesLabels() || run.scorer().isPresent()) {
      columns.addLabel();
    }
    columns.add(run.circuit().output().get());
    expanded(run, names).forEach(columns::add);
    return table(run, columns, every, file);
  }

  /**
   * The step and the named values at every nth step, or else the spikes, if only they are named.
   */
  public static Run.Observer of(Run run, List<String> names, long every, OutputFile file) {
    List<String> wanted = expanded(run, names);
    List<Recordable> parts = wanted.stream().map(Recordable::parse).toList();
    if (parts.stream().allMatch(p -> spiking(run).contains(p.name()) && p.ranges().size() < 2)) {
      return spikes(run, parts, file);
    }
    Columns columns = new Columns(run);
    wanted.forEach(columns::add);
    return table(run, columns, every, file);
  }

  /** Every iteration of one step's settling: each variable of the populations that settle. */
  public static Run.Observer trace(Run run, long step, OutputFile file) {
    Columns columns = new Columns(run);
    run.circuit().settleBlocks().stream()
        .flatMap(block -> block.populations().stream())
        .map(run.circuit()::population)
        .forEach(
            population -> {
              columns.add(population.name());
              population.state().forEach(v -> columns.add(population.name() + "." + v.variable()));
            });
    List<String> header = columns.header("block", "iteration");
    TableWriter table = TableWriter.of(file, header);
    double[] row = new double[header.size()];
    run.trace(
        step,
        (block, iteration) -> {
          row[0] = run.circuit().settleBlocks().indexOf(block);
          row[1] = iteration;
          table.write(columns.read(row, 2));
        });
    return writing(table::finish, () -> {});
  }

  /** Replaces "spikes" with the spiking populations, unless a population has that name. */
  private static List<String> expanded(Run run, List<String> names) {
    if (!names.contains(SPIKES)
        || run.circuit().populations().stream().anyMatch(each -> each.name().equals(SPIKES))) {
      return names;
    }
    if (spiking(run).isEmpty()) {
      throw new InputException(run.circuit().name() + ": has no spiking neurons to record");
    }
    return names.stream()
        .flatMap(name -> name.equals(SPIKES) ? spiking(run).stream() : Stream.of(name))
        .distinct()
        .toList();
  }

  private static List<String> spiking(Run run) {
    return run.circuit().populations().stream()
        .filter(Population::isSpiking)
        .map(Population::name)
        .toList();
  }

  private static Run.Observer table(Run run, Columns columns, long every, OutputFile file) {
    List<String> header = columns.header("t");
    TableWriter table = TableWriter.of(file, header);
    double[] row = new double[header.size()];
    return writing(
        table::finish,
        () -> {
          if (every == 1 || run.step() % every == 0) {
            row[0] = (double) run.step();
            table.write(columns.read(row, 1));
          }
        });
  }

  private static Run.Observer spikes(Run run, List<Recordable> parts, OutputFile file) {
    TableWriter table = TableWriter.of(file, List.of("t", "neuron"));
    double[] row = new double[2];
    IntConsumer write =
        neuron -> {
          row[0] = (double) run.step();
          row[1] = neuron;
          table.write(row);
        };
    return writing(table::finish, forEachSpike(run, parts, write));
  }

  /**
   * How often each spiking neuron fires in this run, and its rate in Hz if the circuit has a time
   * step. The neurons have the numbers that they have in a recording of all spikes.
   *
   * @since 0.2
   */
  public static Run.Observer spikeCounts(Run run, OutputFile file) {
    if (spiking(run).isEmpty()) {
      throw new InputException(run.circuit().name() + ": has no spiking neurons to count");
    }
    Supplier<long[]> sinceStart =
        () ->
            spiking(run).stream()
                .map(run.simulation()::spikeCounts)
                .flatMapToLong(Arrays::stream)
                .toArray();
    long[] before = sinceStart.get();
    Double dt = run.circuit().parameters().get("dt");
    List<String> header = List.of("neuron", "spikes", "rate").subList(0, dt == null ? 2 : 3);
    TableWriter table = TableWriter.of(file, header);

    Runnable ending =
        () -> {
          double seconds = dt == null ? Double.NaN : run.stepsTaken() * dt / 1000;
          long[] after = sinceStart.get();
          for (int neuron = 0; neuron < after.length; neuron++) {
            double spikes = (double) (after[neuron] - before[neuron]);
            double[] row = {neuron, spikes, spikes / seconds};
            table.write(Arrays.copyOf(row, header.size()));
          }
          table.finish();
        };
    return writing(ending, () -> {});
  }

  /** Finds a step's spikes. The neurons are numbered on from one whole population to the next. */
  private static Runnable forEachSpike(Run run, List<Recordable> parts, IntConsumer action) {
    List<Runnable> searches = new ArrayList<>();
    int total = 0;
    for (String name : parts.stream().map(Recordable::name).distinct().toList()) {
      Probe probe = run.simulation().probe(name);
      int offset = total;
      int[] neurons =
          parts.stream()
              .filter(part -> part.name().equals(name))
              .map(part -> part.range(0, probe.size()))
              .flatMapToInt(range -> IntStream.rangeClosed(range.first(), range.last()))
              .sorted()
              .distinct()
              .toArray();
      searches.add(
          () -> {
            for (int neuron : neurons) {
              if (probe.get(neuron) != 0) {
                action.accept(offset + neuron);
              }
            }
          });
      total += probe.size();
    }
    return () -> searches.forEach(Runnable::run);
  }

  private static Run.Observer writing(Runnable ending, Runnable eachStep) {
    return new Run.Observer() {
      @Override
      public void stepped() {
        eachStep.run();
      }

      @Override
      public void finished() {
        ending.run();
      }
    };
  }
}
