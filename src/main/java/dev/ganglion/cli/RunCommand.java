package dev.ganglion.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ganglion.InputException;
import dev.ganglion.OutputClosedException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.SimulationException;
import dev.ganglion.engine.Simulator;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.Run;
import dev.ganglion.experiment.Segments;
import dev.ganglion.report.RunReport;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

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
final class RunCommand implements Runnable {
  private enum Ending {
    COMPLETE,
    INTERRUPTED,
    OUTPUT_CLOSED
  }

  @Spec private CommandSpec spec;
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
  public void run() {
    Terminal terminal = Terminal.of(spec);
    try (Outputs outputs = new Outputs(terminal)) {
      if (json) {
        outputs.claim("--json", Path.of("-"));
      }
      Checkpoint resumed = checkpoints.prepare(outputs);
      long seed = seed(resumed);
      try (var input = signals.open(circuits, seed, resumed, terminal, outputs)) {
        Run run = new Run(start(input.circuit(), seed, resumed), input.feed());
        Optional<Segments> segments = records.attach(run, outputs);
        attachReport(run, outputs);
        checkpoints.attach(run, outputs);
        Interruption.Watch watch = terminal.interruption().watch();
        try (watch) {
          Ending ending = execute(run, terminal, outputs);
          keepResults(run, ending, terminal, outputs);
          if (ending != Ending.OUTPUT_CLOSED) {
            noticeUnmatchedStates(run, terminal);
            summarise(RunSummary.of(run, segments), terminal, outputs);
          }
        }
      }
    }
  }

  private long seed(@Nullable Checkpoint resumed) {
    if (resumed == null) {
      return engine.seed();
    }
    if (engine.givenSeed != null && engine.givenSeed != resumed.seed()) {
      throw new InputException(
          "%s: the run has seed %s, and a resumed run keeps its seed; leave out --seed %s"
              .formatted(checkpoints.resume, resumed.seed(), engine.givenSeed));
    }
    return resumed.seed();
  }

  private Simulation start(Circuit circuit, long seed, @Nullable Checkpoint resumed) {
    Simulator simulator = engine.simulator(circuit);
    Simulation simulation = resumed == null ? simulator.start(seed) : simulator.resume(resumed);
    simulation.setLearning(!checkpoints.freeze);
    return simulation;
  }

  private void attachReport(Run run, Outputs outputs) {
    Optional<RunReport> page = report.attach(run, outputs, spec);
    records.attachTrace(run, outputs, page.isPresent());
    if (page.isPresent() && records.traceStep != null) {
      page.get().trace(records.traceStep, !checkpoints.freeze);
    }
  }

  private Ending execute(Run run, Terminal terminal, Outputs outputs) {
    run.observe(terminal.interruption()::check);
    try {
      progress.execute(run, terminal, outputs.usesStandardOutput() && !json);
      return Ending.COMPLETE;
    } catch (Interruption.Stop e) {
      return Ending.INTERRUPTED;
    } catch (OutputClosedException e) {
      return Ending.OUTPUT_CLOSED;
    } catch (InputException | SimulationException e) {
      if (run.feed().origin().kind() == Origin.Kind.PIPE && run.stepsTaken() > 0) {
        salvage(run, e, terminal, outputs);
      }
      throw e;
    }
  }

  private void keepResults(Run run, Ending ending, Terminal terminal, Outputs outputs) {
    if (ending == Ending.COMPLETE) {
      if (records.traceStep != null && records.traceStep > run.step()) {
        throw new InputException(
            "cannot trace step " + records.traceStep + ": the last step was " + run.step());
      }
      run.finish();
      outputs.drain();
      checkpoints.save(run);
      outputs.commit();
      return;
    }
    checkpoints.save(run);
    if (checkpoints.save != null) {
      terminal.notice(
          "stopped after %s steps; go on with --resume %s"
              .formatted(run.simulation().steps(), checkpoints.save));
    } else if (ending == Ending.INTERRUPTED) {
      terminal.notice("stopped after " + run.simulation().steps() + " steps");
    }
    run.finish();
    outputs.keepAsPartial();
  }

  /** A pipe cannot be played again, so what a failed run made of it is kept under other names. */
  private void salvage(Run run, RuntimeException failure, Terminal terminal, Outputs outputs) {
    try {
      if (checkpoints.save != null && !(failure instanceof SimulationException)) {
        Path partial = Outputs.partialName(checkpoints.save);
        CheckpointOptions.write(run, partial);
        terminal.notice("the state after " + run.simulation().steps() + " steps is in " + partial);
      }
      run.finish();
      outputs.keepAsPartial();
    } catch (InputException | SimulationException second) {
      failure.addSuppressed(second); // The first failure is the one to tell.
    }
  }

  private static void noticeUnmatchedStates(Run run, Terminal terminal) {
    int trueStates = run.feed().stateNames().size();
    if (run.scorer().isPresent() && trueStates > run.states()) {
      terminal.notice(CircuitOptions.tooFewLabels(run.circuit(), run.states(), trueStates));
    }
  }

  private void summarise(JsonNode summary, Terminal terminal, Outputs outputs) {
    if (json) {
      terminal.printJson(summary);
    } else {
      RunText.print(summary, outputs.summary());
    }
  }
}
