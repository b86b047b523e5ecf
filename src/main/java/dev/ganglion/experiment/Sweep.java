package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Normalization;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.SimulationException;
import dev.ganglion.engine.Simulator;
import dev.ganglion.experiment.internal.Playback;
import dev.ganglion.experiment.internal.StepLoop;
import dev.ganglion.signal.Generator;
import dev.ganglion.signal.Seeds;
import dev.ganglion.signal.Take;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A parameter search. Every trial meets the same signals with the same initial weights. */
public final class Sweep {
  private static final int MOST_RUNS = 1_000_000;

  private final SweepPlan plan;
  private final Workers workers;

  /** The signals of a trial, which its runs take in turn; none if the circuit draws its own. */
  private final List<Take> signals;

  private final int runs;
  private final @Nullable Long steps;
  private final SweepHeader header;
  private final List<String> measures;

  /**
   * Prepares a search. It plays each signal once, so that a resumed sweep can recognise them.
   *
   * @param repeats the runs on each signal, which differ in their initial weights
   */
  public Sweep(SweepPlan plan, List<Take> signals, int repeats, Workers workers) {
    this(plan, signals, (long) repeats * signals.size(), false, null, workers);
  }

  /**
   * The same for a search that may keep each run's last measures in place of its score.
   *
   * @param signals may then be empty, for the circuit's test inputs or for no inputs
   * @param count the runs of a trial
   * @param steps how many a run without a signal takes, if not those of the circuit's test
   * @hidden
   */
  public Sweep(
      SweepPlan plan,
      List<Take> signals,
      long count,
      boolean measured,
      @Nullable Long steps,
      Workers workers) {
    if (count < 1 || count > MOST_RUNS || count * plan.trials() > Integer.MAX_VALUE / 2) {
      throw new InputException(
          "a trial must have from 1 to %s runs, and a sweep under 2^30; this has %s trials of %s"
              .formatted(MOST_RUNS, plan.trials(), count));
    }
    if (!measured) {
      SweepPlan.requireLabels(plan.circuit());
    }
    this.plan = plan;
    this.workers = workers;
    this.signals = List.copyOf(signals);
    this.steps = steps;
    runs = (int) count;
    long digest =
        workers.quiet().map(signals.size(), i -> digest(signals.get(i))).stream()
            .reduce(steps == null ? 0L : steps, Seeds::derive);
    header = SweepHeader.of(plan, runs, HexFormat.of().toHexDigits(digest), measured);
    measures = header.measures();
  }

  /** What a circuit scores on a signal by always giving the same label. */
  public static double scoreOfOneLabel(Take signal) {
    return StepLoop.score(signal, sample -> 0).score();
  }

  /** A file name that only this search and shard have, for a user who gives none. */
  public Path defaultFile(Shard shard) {
    String part = shard.count() == 1 ? "" : "-" + shard.number() + "of" + shard.count();
    return Path.of("sweep-" + header.tag() + part + ".jsonl");
  }

  /** Runs the shard's trials that the file does not hold yet, and appends them to it in order. */
  public SweepLog run(Shard shard, Path results, Consumer<String> notices) {
    try (SweepFile file = SweepFile.open(results, header, plan.trials())) {
      int[] wanted =
          IntStream.range(0, plan.trials())
              .filter(i -> shard.has(i) && !file.log().has(i))
              .toArray();
      int held = file.log().finished();
      notices.accept(
          held == 0
              ? "adding each finished trial to " + results
              : "resuming %s, which holds %s trial(s); %s to go"
                  .formatted(results, held, wanted.length));
      Schedule schedule = new Schedule(wanted, file);
      workers.forEach(wanted.length * runs, schedule::run);
      return file.log();
    }
  }

  private static long digest(Take take) {
    Generator signal = take.play();
    double[] sample = new double[signal.channels()];
    long digest = take.length();
    for (long t = 0; t < take.length(); t++) {
      digest = Seeds.derive(digest, signal.next(sample));
      for (double value : sample) {
        digest = Seeds.derive(digest, Double.doubleToLongBits(value));
      }
    }
    return digest;
  }

  /** The runs of all wanted trials in one queue, so that no core waits for a trial to end. */
  private final class Schedule {
    private final int[] wanted;
    private final SweepFile file;
    private final Map<Integer, Attempt> open = new ConcurrentHashMap<>();
    private int written;

    Schedule(int[] wanted, SweepFile file) {
      this.wanted = wanted;
      this.file = file;
    }

    void run(int task) {
      int place = task / runs;
      Attempt attempt = open.computeIfAbsent(wanted[place], Attempt::new);
      if (task % runs == 0 && place + 1 < wanted.length) {
        // Compiled ahead, or else every thread would wait for it.
        open.computeIfAbsent(wanted[place + 1], Attempt::new);
      }
      attempt.run(task % runs);
      writeFinished();
    }

    private synchronized void writeFinished() {
      while (written < wanted.length) {
        Attempt next = open.get(wanted[written]);
        if (next == null || !next.isFinished()) {
          return;
        }
        file.append(next.entry());
        open.remove(wanted[written++]);
      }
    }
  }

  /** A trial under way. It is compiled once, for all its signals. */
  private final class Attempt {
    private final int trial;
    private final Map<String, Double> parameters;

    /** For each measure, or else for the score alone, the value of each run. */
    private final double[][] values = new double[Math.max(1, measures.size())][runs];

    private final @Nullable String[] errors = new String[runs];
    private @Nullable Simulator simulator;
    private int finished;

    Attempt(int trial) {
      this.trial = trial;
      parameters = plan.parameters(trial);
      Arrays.stream(values).forEach(row -> Arrays.fill(row, Double.NaN));
      try {
        Circuit circuit = plan.circuit().with(parameters);
        if (!signals.isEmpty() && circuit.inputWidth() != plan.circuit().inputWidth()) {
          throw new InputException("these parameters change the number of input channels");
        }
        simulator = Simulator.of(circuit, Backend.COMPILED);
      } catch (InputException refused) {
        errors[0] = refused.getMessage();
      }
    }

    void run(int run) {
      try {
        if (simulator != null) {
          Simulation simulation = simulator.start(SweepPlan.signalSeed(plan.seed(), run));
          if (measures.isEmpty()) {
            values[0][run] =
                StepLoop.score(signals.get(run % signals.size()), StepLoop.labelling(simulation))
                    .score();
          } else {
            measure(simulation, run);
          }
        }
      } catch (SimulationException | InputException failure) {
        errors[run] = failure.getMessage();
      }
      synchronized (this) {
        finished++;
      }
    }

    private void measure(Simulation simulation, int run) {
      Circuit circuit = simulation.circuit();
      Take take = signals.isEmpty() ? null : signals.get(run % signals.size());
      Origin origin =
          take == null
              ? Origin.ofTest(circuit, simulation.seed())
              : Origin.drawn("signal", () -> new Playback(take), take.length());
      // A take is already scaled.
      Feed.Plan wishes = new Feed.Plan(take == null ? null : Normalization.NONE, null, steps, null);
      Run measured = new Run(simulation, new Feed(origin, circuit, wishes, notice -> {}));
      measured.execute();
      for (int k = 0; k < values.length; k++) {
        double value = measured.measures().value(k);
        if (Double.isFinite(value)) {
          values[k][run] = value;
        } else if (errors[run] == null) {
          errors[run] = "the measure " + measures.get(k) + " is " + value;
        }
      }
    }

    synchronized boolean isFinished() {
      return finished == runs;
    }

    SweepLog.Entry entry() {
      String error = Arrays.stream(errors).filter(Objects::nonNull).findFirst().orElse("");
      List<List<Double>> lists =
          Arrays.stream(values).map(row -> Arrays.stream(row).boxed().toList()).toList();
      Map<String, List<Double>> measured = new LinkedHashMap<>();
      measures.forEach(name -> measured.put(name, lists.get(measured.size())));
      return new SweepLog.Entry(
          trial, parameters, measures.isEmpty() ? lists.get(0) : List.of(), measured, error);
    }
  }
}
