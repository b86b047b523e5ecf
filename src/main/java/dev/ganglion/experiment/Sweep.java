package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.SimulationException;
import dev.ganglion.engine.Simulator;
import dev.ganglion.experiment.internal.StepLoop;
import dev.ganglion.signal.Generator;
import dev.ganglion.signal.Seeds;
import dev.ganglion.signal.Take;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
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

  /** The signal of each run of a trial. */
  private final List<Take> runs;

  private final SweepHeader header;

  /**
   * Prepares a search. It plays each signal once, so that a resumed sweep can recognise them.
   *
   * @param repeats the runs on each signal, which differ in their initial weights
   */
  public Sweep(SweepPlan plan, List<Take> signals, int repeats, Workers workers) {
    long count = (long) repeats * signals.size();
    if (count < 1 || count > MOST_RUNS || count * plan.trials() > Integer.MAX_VALUE / 2) {
      throw new InputException(
          "a trial must have from 1 to %s runs, and a sweep under 2^30; this has %s trials of %s"
              .formatted(MOST_RUNS, plan.trials(), count));
    }
    this.plan = plan;
    this.workers = workers;
    runs = Collections.nCopies(repeats, signals).stream().flatMap(List::stream).toList();
    long digest =
        workers.quiet().map(signals.size(), i -> digest(signals.get(i))).stream()
            .reduce(0L, Seeds::derive);
    header = SweepHeader.of(plan, runs.size(), HexFormat.of().toHexDigits(digest));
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
      workers.forEach(wanted.length * runs.size(), schedule::run);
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
      int place = task / runs.size();
      Attempt attempt = open.computeIfAbsent(wanted[place], Attempt::new);
      if (task % runs.size() == 0 && place + 1 < wanted.length) {
        // Compiled ahead, or else every thread would wait for it.
        open.computeIfAbsent(wanted[place + 1], Attempt::new);
      }
      attempt.run(task % runs.size());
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
    private final double[] scores = new double[runs.size()];
    private final @Nullable String[] errors = new String[runs.size()];
    private @Nullable Simulator simulator;
    private int finished;

    Attempt(int trial) {
      this.trial = trial;
      parameters = plan.parameters(trial);
      Arrays.fill(scores, Double.NaN);
      try {
        Circuit circuit = plan.circuit().with(parameters);
        if (circuit.inputWidth() != plan.circuit().inputWidth()) {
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
          scores[run] = StepLoop.score(runs.get(run), StepLoop.labelling(simulation)).score();
        }
      } catch (SimulationException | InputException failure) {
        errors[run] = failure.getMessage();
      }
      synchronized (this) {
        finished++;
      }
    }

    synchronized boolean isFinished() {
      return finished == scores.length;
    }

    SweepLog.Entry entry() {
      String error = Arrays.stream(errors).filter(Objects::nonNull).findFirst().orElse("");
      return new SweepLog.Entry(trial, parameters, Arrays.stream(scores).boxed().toList(), error);
    }
  }
}
