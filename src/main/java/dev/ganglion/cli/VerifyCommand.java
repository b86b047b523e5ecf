package dev.ganglion.cli;

import dev.ganglion.OutputClosedException;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.circuit.internal.Scope;
import dev.ganglion.experiment.Verification;
import dev.ganglion.experiment.Verification.Counterexample;
import dev.ganglion.experiment.internal.Summary;
import dev.ganglion.experiment.internal.verify.Inputs;
import dev.ganglion.experiment.internal.verify.Verifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;

/** Tries to refute a circuit's closed form and claims. */
@Command(
    description = "Test a circuit's closed form and claims on many random cases.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExits with 1 if it finds a counterexample, and prints the command that replays it.",
      "%nExamples:",
      "  ganglion verify subspace",
      "  ganglion verify biowta --vary temperature=0.1:10:log --vary models=2:6:int",
      "  ganglion verify my.json signal.npy --cases 5"
    })
final class VerifyCommand extends Subcommand {
  /** The options that choose among the cases, which a replay replaces. */
  private static final Set<String> SEARCH =
      Set.of(
          "--vary",
          "--cases",
          "--seed",
          "--steps",
          "--inputs",
          "--extreme",
          "--threads",
          "--json",
          "--progress");

  @Mixin CircuitOptions circuits;

  @Option(
      names = "--vary",
      paramLabel = "NAME=RANGE",
      description =
          "Draw a parameter from LOW:HIGH, LOW:HIGH:log, LOW:HIGH:int or A,B,C; repeatable.")
  List<String> ranges = new ArrayList<>();

  @Option(
      names = "--cases",
      paramLabel = "N",
      description = "Cases to try (default: as the circuit says, or 20; 100 on arbitrary inputs).")
  @Nullable Integer cases;

  @Option(
      names = "--inputs",
      paramLabel = "KIND",
      split = ",",
      description = "The inputs to draw: ${COMPLETION-CANDIDATES}.")
  List<Inputs> inputs = new ArrayList<>();

  @Option(names = "--extreme", description = "Also draw tiny values, huge values and outliers.")
  boolean extreme;

  @Option(names = "--tolerance", paramLabel = "X", description = CompareCommand.TOLERANCE)
  @Nullable Double tolerance;

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  boolean json;

  @Mixin SignalOptions signals;
  @Mixin EngineOptions engine;
  @Mixin WorkerOptions threads;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    CircuitFile file = circuits.read(outputs);
    Verifier verifier = new Verifier(file);
    verifier.ranges = SweepCommand.ranges(ranges, circuits);
    verifier.cases = cases;
    verifier.seed = engine.seed();
    verifier.tolerance = tolerance;
    verifier.inputs = inputs;
    verifier.extreme = extreme;
    verifier.signal = signals.repeatable(file, circuits.leavesWidthOpen(file), terminal);
    verifier.plan = signals.plan(null);
    verifier.notices = terminal::notice;
    verifier.backend = engine.backend;
    verifier.workers = threads.create(terminal, "cases");
    Verification result = verifier.run();
    Summary summary = verifier.summary(result);
    Counterexample found = result.counterexample().orElse(null);
    if (found != null) {
      summary.json.withObjectProperty("counterexample").put("replay", replay(found));
    }
    try {
      outputs.print(summary, json);
      if (!json) {
        outputs
            .summary()
            .println(
                found == null
                    ? "No counterexample was found."
                    : "%s%nTo see it again:%n  %s".formatted(found.cause(), replay(found)));
      }
    } catch (OutputClosedException gone) {
      // The exit code must tell the verdict even if nobody reads the summary.
    }
    return found == null ? Main.DONE : Main.MISMATCH;
  }

  private String replay(Counterexample found) {
    ParseResult given = spec.commandLine().getParseResult();
    List<String> words = new ArrayList<>(List.of("ganglion", "verify"));
    for (String file : SlurmScript.positionals(given)) {
      words.add(file.startsWith("-") ? "./" + file : file);
    }
    words.addAll(SlurmScript.options(given, option -> !SEARCH.contains(option.longestName())));
    found
        .parameters()
        .forEach((name, value) -> words.addAll(List.of("--set", name + "=" + Scope.show(value))));
    if (!found.inputs().equals(Inputs.TEST.toString())) {
      words.addAll(List.of("--inputs", found.inputs()));
    }
    words.addAll(
        List.of("--seed", "" + found.seed(), "--steps", "" + found.steps(), "--cases", "1"));
    return SlurmScript.line(words);
  }
}
