package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.OutputClosedException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.Comparison;
import dev.ganglion.experiment.Recordings;
import dev.ganglion.experiment.Run;
import dev.ganglion.experiment.internal.ComparisonSummary;
import dev.ganglion.experiment.internal.RunSetup;
import dev.ganglion.experiment.internal.theory.Expected;
import dev.ganglion.experiment.internal.theory.Reference;
import dev.ganglion.signal.internal.NumberTable;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a circuit beside its closed form or another circuit. */
@Command(
    description = "Compare a circuit with its closed form, another circuit or a table.",
    sortOptions = false,
    footer = {
      "%nExits with 1 if an output or a learned weight ever differs by more than the tolerance.",
      "%nExamples:",
      "  ganglion compare biowta",
      "  ganglion compare autocorrelation voice.wav --set order=4 --json",
      "  ganglion compare my.json signal.npy --expected outputs.npy",
      "  ganglion compare my.json --with biowta --tolerance 1e-4"
    })
final class CompareCommand extends Subcommand {
  static final String TOLERANCE =
      "The largest difference that counts as agreement (default: as the closed form says, or 1e-7).";
  private static final long MOST_EXPECTED_VALUES = 100_000_000;

  @Mixin CircuitOptions circuits;

  @Option(
      names = "--with",
      paramLabel = "CIRCUIT",
      description = "A second circuit. It gets the same samples, seed, --set and --init.")
  @Nullable String with;

  @Option(
      names = "--expected",
      paramLabel = "FILE",
      description = "A table or .npy file of values computed elsewhere, a row for each step.")
  @Nullable Path expected;

  @Option(names = "--tolerance", paramLabel = "X", description = TOLERANCE)
  @Nullable Double tolerance;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write t, label and the circuit's outputs, as run does.")
  @Nullable Path out;

  @Mixin ProgressOptions progress;

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  boolean json;

  @Mixin ReportOption report;
  @Mixin SignalOptions signals;
  @Mixin EngineOptions engine;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    if (with != null && expected != null) {
      throw new InputException("give --with or --expected, not both");
    }
    outputs.reads("the expected values", expected);
    List<CircuitFile> files =
        with == null ? List.of(circuits.read(outputs)) : circuits.readPair(with, outputs);
    CircuitFile file = files.get(0);
    RunSetup setup =
        new RunSetup(
            file, engine.backend, engine.seed(), true, signals.plan(null), terminal::notice);
    Run run = signals.start(setup, circuits.leavesWidthOpen(file), terminal, outputs);
    Expected table =
        expected == null
            ? null
            : new Expected(
                expected.toString(),
                NumberTable.read(expected, MOST_EXPECTED_VALUES),
                run.simulation());
    Reference reference;
    if (with != null) {
      Circuit second = files.get(1).withInputWidth(run.feed().width()).load();
      Simulation other = engine.simulator(second).start(engine.seed());
      reference = Reference.circuit(run.simulation(), other, terminal::notice);
    } else {
      reference =
          table != null
              ? table.reference(terminal::notice)
              : Reference.closedForm(run.simulation());
    }
    Comparison comparison =
        new Comparison(run, reference, Comparison.tolerance(run.circuit(), tolerance), false);
    report.attach(run, outputs, spec).ifPresent(page -> page.compare(comparison));
    if (out != null) {
      run.observe(Recordings.results(run, List.of(), 1, outputs.open("--out", out)));
    }
    try {
      progress.execute(run, terminal, outputs.usesStandardOutput() && !json, () -> {});
      if (table != null) {
        table.requireCompared(signals.steps != null, terminal::notice);
      }
    } catch (RuntimeException e) {
      new Ending(run, null, terminal, outputs).keep(e, null);
      throw e;
    }
    Ending ending = new Ending(run, null, terminal, outputs);
    ending.keep(null, null);
    ComparisonSummary summary = new ComparisonSummary(run, comparison);
    try {
      outputs.print(summary.build(), json);
      if (!json) {
        outputs.summary().println(summary.verdict());
      }
    } catch (OutputClosedException gone) {
      // The verdict is in, and the exit code must tell it even if nobody reads the summary.
    }
    int agreed = ending.isClean() ? Main.DONE : Main.BAD_INPUT;
    return comparison.firstMismatch().isEmpty() ? agreed : Main.MISMATCH;
  }
}
