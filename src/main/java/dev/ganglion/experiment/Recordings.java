package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.circuit.Population;
import dev.ganglion.engine.Probe;
import dev.ganglion.internal.Message;
import dev.ganglion.signal.TableWriter;
import java.util.List;
import java.util.stream.Stream;

/** Observers that stream a run's numbers to files, as CSV or .npy. */
public final class Recordings {
  /** The name under which all spiking populations are recorded together. */
  private static final String SPIKES = "spikes";

  private Recordings() {}

  /** The step, the label and the output population, then the named values, at every nth step. */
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
    columns.addLabel();
    columns.add(run.circuit().output().get());
    expanded(run, names).forEach(columns::add);
    return table(run, columns, every, file);
  }

  /**
   * The step and the named values at every nth step, or else the spikes, if only they are named.
   */
  public static Run.Observer of(Run run, List<String> names, long every, OutputFile file) {
    List<String> wanted = expanded(run, names);
    if (spiking(run).containsAll(wanted)) {
      return spikes(run, wanted, file);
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
    TableWriter table = TableWriter.of(file, columns.header("block", "iteration"));
    double[] row = new double[2 + columns.width()];
    run.trace(
        step,
        (block, iteration) -> {
          row[0] = run.circuit().settleBlocks().indexOf(block);
          row[1] = iteration;
          table.write(columns.read(row));
        });
    return writing(table, () -> {});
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
    TableWriter table = TableWriter.of(file, columns.header("t"));
    double[] row = new double[1 + columns.width()];
    return writing(
        table,
        () -> {
          if (every == 1 || run.step() % every == 0) {
            row[0] = (double) run.step();
            table.write(columns.read(row));
          }
        });
  }

  /** The neurons are numbered on from one population to the next. */
  private static Run.Observer spikes(Run run, List<String> populations, OutputFile file) {
    Probe[] probes = populations.stream().map(run.simulation()::probe).toArray(Probe[]::new);
    TableWriter table = TableWriter.of(file, List.of("t", "neuron"));
    double[] row = new double[2];
    return writing(
        table,
        () -> {
          row[0] = (double) run.step();
          int first = 0;
          for (Probe probe : probes) {
            for (int i = 0; i < probe.size(); i++) {
              if (probe.get(i) != 0) {
                row[1] = first + i;
                table.write(row);
              }
            }
            first += probe.size();
          }
        });
  }

  private static Run.Observer writing(TableWriter table, Runnable eachStep) {
    return new Run.Observer() {
      @Override
      public void stepped() {
        eachStep.run();
      }

      @Override
      public void finished() {
        table.finish();
      }
    };
  }
}
