package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.experiment.ParameterRange;
import dev.ganglion.experiment.Shard;
import dev.ganglion.experiment.Sweep;
import dev.ganglion.experiment.SweepLog;
import dev.ganglion.experiment.SweepPlan;
import dev.ganglion.experiment.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Search a circuit's parameters for the best score or measure.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nRanges:",
      "  rate=0.001:0.01        evenly between the ends",
      "  rate=1e-4:1e-1:log     evenly in the logarithm",
      "  order=2:8:int          whole numbers, ends included",
      "  errorRate=0.25,0.5,1   only these values",
      "%nExamples:",
      "  ganglion sweep biowta --vary rate=1e-4:1e-1:log --vary temperature=0.1:3 --out best.json",
      "  ganglion sweep biowta day*.csv --truth activity --vary order=2:8:int --grid 7 --runs 5",
      "  ganglion sweep subspace --vary tau=0.1:1 --grid 10 --rank subspaceError",
      "  ganglion sweep biowta --vary rate=1e-4:1e-1:log --trials 2000 --slurm job.sh --jobs 40",
      "%nTo resume a sweep that was stopped, give the same command again."
    })
final class SweepCommand extends Subcommand {
  private static final int USUAL_TRIALS = 50;
  private static final int USUAL_JOBS = 10;
  private static final int HIGHEST_SLURM_INDEX = 1000;

  @Option(
      names = "--vary",
      required = true,
      paramLabel = "NAME=RANGE",
      description = "A parameter to search, and its range (see below); repeatable.")
  List<String> ranges = new ArrayList<>();

  @Option(names = "--trials", paramLabel = "N", description = "Random trials (default: 50).")
  @Nullable Integer trials;

  @Option(
      names = "--grid",
      paramLabel = "N",
      description = "Try every combination instead, with N points on each range that is no list.")
  @Nullable Integer grid;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs on each signal, from different initial weights (default: 1).")
  int runs = 1;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of the trials, signals and initial weights (default: 0).")
  long seed;

  @Mixin CircuitOptions circuits;

  @Parameters(
      index = "1..*",
      paramLabel = "FILE",
      description =
          "Signals with their true states in the column \"state\", or that of --truth; measures need none (default: generated signals, or the circuit's test inputs).")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--results",
      paramLabel = "FILE",
      description =
          "The file that finished trials are added to (default: one named after the search).")
  @Nullable Path results;

  @Mixin RankingOptions ranking;

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      description = "Run only part K of N. The merge command joins the parts.")
  @Nullable String shard;

  @Option(
      names = "--slurm",
      paramLabel = "FILE",
      description = "Run nothing, but write a script that runs the sweep as a Slurm job array.")
  @Nullable Path slurm;

  @Option(names = "--jobs", paramLabel = "N", description = "Jobs in that array (default: 10).")
  @Nullable Integer jobs;

  @Mixin WorkerOptions threads;

  @Mixin SweepSignals signals;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    check();
    Shard part = shard == null ? Shard.WHOLE : Shard.parse(shard);
    List<ParameterRange> varied = ranges(ranges, circuits);
    Workers workers = threads.create(terminal, "sweep");
    SweepSignals.Input input = signals.load(circuits, files, ranking, seed, workers, outputs);
    input.circuit().notices().forEach(terminal::notice);
    SweepPlan plan = plan(input.circuit(), varied);
    Sweep sweep =
        new Sweep(
            plan,
            input.signals(),
            (long) runs * input.count(),
            input.isMeasured(),
            signals.steps,
            workers);
    Path file = results != null ? results : sweep.defaultFile(part);
    outputs.claim("--results", file);
    Path winner = shard == null ? ranking.winnerFile(file) : null;
    ranking.prepare(winner, outputs);
    int labels = input.isMeasured() ? 0 : labels(plan.circuit());
    if (labels < input.states() && varied.stream().noneMatch(r -> addsLabels(r, plan.circuit()))) {
      terminal.notice(CircuitOptions.tooFewLabels(plan.circuit(), labels, input.states()));
    }
    if (slurm != null) {
      int count = Objects.requireNonNullElse(jobs, Math.min(USUAL_JOBS, plan.trials()));
      GeneratorOptions.within("--jobs", count, 1, plan.trials());
      if (count > HIGHEST_SLURM_INDEX) {
        terminal.notice(
            "by default Slurm refuses an array index above 1,000; check MaxArraySize with \"scontrol show config\", or ask for fewer --jobs");
      }
      SlurmScript script = new SlurmScript(spec, file, count);
      outputs.open("--slurm", slurm).print(script.text());
      outputs.commit();
      terminal.notice(script.instructions(slurm));
      return Main.DONE;
    }
    SweepLog log = sweep.run(part, file, terminal::notice);
    return ranking.finish(log, winner, outputs, spec);
  }

  private void check() {
    if (trials != null && grid != null) {
      throw new InputException("give --trials for a random search or --grid, not both");
    }
    if (jobs != null && slurm == null) {
      throw new InputException("--jobs belongs to --slurm; --threads sets the cores used here");
    }
    if (shard != null && slurm != null) {
      throw new InputException("--slurm makes the shards by itself; say how many with --jobs");
    }
    if (shard != null && ranking.out != null) {
      throw new InputException("one shard has no winner; give --out to the merge command");
    }
  }

  private static int labels(Circuit circuit) {
    return circuit.population(circuit.output().orElseThrow()).size();
  }

  private static boolean addsLabels(ParameterRange range, Circuit circuit) {
    try {
      return labels(circuit.with(range.name(), Collections.max(range.values()))) > labels(circuit);
    } catch (InputException refused) {
      return false; // The trials will say why.
    }
  }

  static List<ParameterRange> ranges(List<String> texts, CircuitOptions circuits) {
    List<ParameterRange> ranges = texts.stream().map(ParameterRange::parse).toList();
    for (ParameterRange range : ranges) {
      if (circuits.parameters().containsKey(range.name())) {
        throw new InputException("\"" + range.name() + "\" is given to both --set and --vary");
      }
    }
    return ranges;
  }

  private SweepPlan plan(Circuit circuit, List<ParameterRange> varied) {
    if (grid != null) {
      return SweepPlan.grid(circuit, varied, grid, seed);
    }
    // Drawing at random from a few listed values would only repeat trials.
    return trials == null && varied.stream().allMatch(r -> r.scale() == ParameterRange.Scale.LIST)
        ? SweepPlan.grid(circuit, varied, 1, seed)
        : SweepPlan.random(circuit, varied, Objects.requireNonNullElse(trials, USUAL_TRIALS), seed);
  }
}
