package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.OutputClosedException;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.circuit.internal.model.Phase;
import dev.ganglion.engine.SimulationException;
import dev.ganglion.experiment.Feed;
import dev.ganglion.experiment.Run;
import dev.ganglion.experiment.Segments;
import dev.ganglion.experiment.internal.RunSetup;
import dev.ganglion.experiment.internal.RunSummary;
import dev.ganglion.report.RunReport;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Simulates a circuit and summarises the run. */
@Command(
    description = "Simulate a circuit on a signal, and summarise the run.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  ganglion run biowta --report report.html",
      "  ganglion run biowta signal.csv --truth state --set models=3 --out labels.csv",
      "  ganglion run biowta voice.wav --resample 8000 --segments audacity.txt",
      "  sensor | ganglion run biowta - --out - --save state.ckpt --save-every 10m",
      "  ganglion run new.csv --resume state.ckpt --freeze --out labels.npy",
      "  ganglion run biowta --record w=weights.csv --every 1000",
      "  ganglion run cuba --duration 1s --record spikes=spikes.csv --json"
    })
final class RunCommand extends Subcommand {

  private static final Pattern TIME = Pattern.compile("(\\d*\\.?\\d+(?:[eE][-+]?\\d+)?) ?(ms|s)?");

  @Mixin ResumeOptions circuits;
  @Mixin SignalOptions signals;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description =
          "How long to run, in the unit of dt. With ms or s, as in 2s, dt is taken as ms.")
  @Nullable String duration;

  @Mixin EngineOptions engine;

  @Option(
      names = "--noise-seed",
      paramLabel = "N",
      description = "Other noise, on the wiring and weights of --seed, --init or --resume.")
  @Nullable Long noiseSeed;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description =
          "Threads for large populations (default: as many as pay). The results do not depend on it.")
  int threads;

  @Mixin RecordOptions records;
  @Mixin ReportOption report;
  @Mixin CheckpointOptions checkpoints;
  @Mixin ProgressOptions progress;

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  boolean json;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    checkpoints.prepare(circuits.resume, outputs);
    Run run = start(terminal, outputs);
    Optional<Segments> segments = records.attach(run, outputs);
    Optional<RunReport> page = report.attach(run, outputs, spec);
    records.attachTrace(run, outputs, page.isPresent());
    if (page.isPresent() && records.traceStep != null) {
      page.get().trace(records.traceStep, !checkpoints.freeze);
    }
    Ending ending = new Ending(run, checkpoints.save, terminal, outputs);
    Runnable saves = checkpoints.periodically(run, ending::save);
    Runnable betweenSteps =
        () -> {
          saves.run();
          ending.check();
        };

    Interruption.Watch watch = terminal.interruption().watch();
    try (watch) {
      RuntimeException cause = null;
      try {
        progress.execute(run, terminal, outputs.usesStandardOutput() && !json, betweenSteps);
      } catch (CancellationException interrupted) {
        cause = new Interruption.Stop();
      } catch (RuntimeException e) {
        cause = e;
      } catch (OutOfMemoryError e) {
        cause = new ExecutionException(spec.commandLine(), "out of memory", e);
      }
      if (cause == null && records.missesTrace(run)) {
        ending.report(
            new InputException(
                "cannot trace step " + records.traceStep + ": the last step was " + run.step()));
      }
      // The iterations of a step that failed show why it did.
      boolean untraced = records.missesTrace(run) && !(cause instanceof SimulationException);
      ending.keep(cause, untraced ? records.traceFile : null);
      if (cause != null && !Ending.isStop(cause)) {
        throw cause;
      }
      if (!(cause instanceof OutputClosedException)) {
        summarise(run, segments, terminal, outputs);
      }
      return ending.isClean() ? Main.DONE : Main.BAD_INPUT;
    }
  }

  private Run start(Terminal terminal, Outputs outputs) {
    if (signals.file == null) {
      signals.file = circuits.takeSignal();
    }
    CircuitFile file = circuits.read(terminal, outputs);
    long seed = circuits.seed(engine.givenSeed);
    Feed.Plan plan = signals.plan(circuits.checkpoint());
    RunSetup setup =
        new RunSetup(file, engine.backend, seed, !checkpoints.freeze, plan, terminal::notice);
    setup.duration = time();
    setup.noiseSeed = noiseSeed;
    setup.threads = threads;
    Run run =
        signals.start(
            setup, circuits.resume == null && circuits.leavesWidthOpen(file), terminal, outputs);
    for (String name : circuits.parameters().keySet()) {
      Phase.stretches(run.circuit().model().phases()).stream()
          .filter(phase -> phase.set().containsKey(name))
          .findFirst()
          .ifPresent(
              phase ->
                  terminal.notice(
                      "the phase \"%s\" has its own %s, so --set changes it only outside. To vary the phase's value, make that a parameter too"
                          .formatted(phase.name(), name)));
    }
    return run;
  }

  private @Nullable Double time() {
    if (duration == null) {
      return null;
    }
    if (signals.steps != null) {
      throw new InputException("give --steps or --duration, not both");
    }
    Matcher parts = TIME.matcher(duration);
    double time = parts.matches() ? Double.parseDouble(parts.group(1)) : 0;
    if (!(time > 0 && Double.isFinite(time))) {
      throw new InputException(
          "--duration " + duration + ": give a time above 0, such as 500, 500ms or 2s");
    }
    return "s".equals(parts.group(2)) ? 1000 * time : time;
  }

  private void summarise(Run run, Optional<Segments> segments, Terminal terminal, Outputs outputs) {
    int trueStates = run.feed().stateNames().size();
    if (run.scorer().isPresent() && trueStates > run.states()) {
      terminal.notice(CircuitOptions.tooFewLabels(run.circuit(), run.states(), trueStates));
    }
    try {
      outputs.print(RunSummary.of(run, segments), json);
    } catch (OutputClosedException gone) {
      // The exit code must tell of a lost output even if nobody reads the summary.
    }
  }
}
