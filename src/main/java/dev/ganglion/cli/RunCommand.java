package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.OutputClosedException;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.SimulationException;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.Run;
import dev.ganglion.experiment.Segments;
import dev.ganglion.experiment.internal.RunSetup;
import dev.ganglion.experiment.internal.RunSummary;
import dev.ganglion.report.RunReport;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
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
      "  ganglion run biowta new.csv --resume state.ckpt --freeze --out labels.npy",
      "  ganglion run biowta --record w=weights.csv --every 1000",
      "  ganglion run cuba --steps 10000 --record spikes=spikes.csv --json"
    })
final class RunCommand extends Subcommand {

  @Mixin CircuitOptions circuits;
  @Mixin SignalOptions signals;
  @Mixin EngineOptions engine;
  @Mixin RecordOptions records;
  @Mixin ReportOption report;
  @Mixin CheckpointOptions checkpoints;
  @Mixin ProgressOptions progress;

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  boolean json;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    Checkpoint resumed = checkpoints.prepare(outputs);
    CircuitFile file = circuits.read(outputs);
    long seed = checkpoints.seed(engine, resumed);
    RunSetup setup =
        new RunSetup(
            file,
            engine.backend,
            seed,
            !checkpoints.freeze,
            signals.plan(resumed),
            terminal::notice);
    Run run = signals.start(setup, circuits.leavesWidthOpen(file), terminal, outputs);

    Optional<Segments> segments = records.attach(run, outputs);
    Optional<RunReport> page = report.attach(run, outputs, spec);
    records.attachTrace(run, outputs, page.isPresent());
    if (page.isPresent() && records.traceStep != null) {
      page.get().trace(records.traceStep, !checkpoints.freeze);
    }
    Runnable saves = checkpoints.periodicSaves(run, outputs);
    Runnable betweenSteps =
        () -> {
          saves.run();
          terminal.interruption().check();
        };

    Interruption.Watch watch = terminal.interruption().watch();
    try (watch) {
      RuntimeException cause = null;
      try {
        progress.execute(run, terminal, outputs.usesStandardOutput() && !json, betweenSteps);
      } catch (Interruption.Stop | OutputClosedException | InputException | SimulationException e) {
        cause = e;
      }
      end(run, cause, terminal, outputs);
      if (!(cause instanceof OutputClosedException)) {
        int trueStates = run.feed().stateNames().size();
        if (run.scorer().isPresent() && trueStates > run.states()) {
          terminal.notice(CircuitOptions.tooFewLabels(run.circuit(), run.states(), trueStates));
        }
        outputs.print(RunSummary.of(run, segments), json);
      }
    }
    return Main.DONE;
  }

  /**
   * Keeps the results, however the run ended, and then throws its failure if it had one.
   *
   * @param cause what cut the run short, or null if the signal ended
   */
  private void end(Run run, @Nullable RuntimeException cause, Terminal terminal, Outputs outputs) {
    long steps = run.simulation().steps();
    if (cause == null) {
      if (records.traceStep != null && records.traceStep > run.step()) {
        throw new InputException(
            "cannot trace step " + records.traceStep + ": the last step was " + run.step());
      }
      run.finish();
      outputs.drain();
      checkpoints.save(run, outputs);
      outputs.commit();
    } else if (cause instanceof InputException || cause instanceof SimulationException) {
      // A pipe cannot be played again, so what a failed run made of it is kept under other names.
      try {
        if (run.feed().origin().kind() == Origin.Kind.PIPE && run.stepsTaken() > 0) {
          if (checkpoints.save != null && cause instanceof InputException) {
            Path partial = Outputs.partialName(checkpoints.save);
            outputs.replace(partial, run.checkpoint()::write);
            terminal.notice("the state after " + steps + " steps is in " + partial);
          }
          run.finish();
          outputs.keepAsPartial();
        }
      } catch (InputException | SimulationException second) {
        cause.addSuppressed(second); // The first failure is the one to tell.
      }
      throw cause;
    } else {
      checkpoints.save(run, outputs);
      if (checkpoints.save != null) {
        terminal.notice(
            "stopped after " + steps + " steps; go on with --resume " + checkpoints.save);
      } else if (cause instanceof Interruption.Stop) {
        terminal.notice("stopped after " + steps + " steps");
      }
      run.finish();
      outputs.keepAsPartial();
    }
  }
}
