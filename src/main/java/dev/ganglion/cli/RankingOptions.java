package dev.ganglion.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.experiment.SweepLog;
import dev.ganglion.experiment.SweepResult;
import dev.ganglion.experiment.SweepResult.Ranking;
import dev.ganglion.experiment.SweepResult.Trial;
import dev.ganglion.experiment.internal.theory.MeasuredSweep;
import dev.ganglion.experiment.internal.theory.Measures;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.report.Invocation;
import dev.ganglion.report.SweepReport;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options that say how the trials of a sweep are ranked and shown. */
final class RankingOptions {
  private static final MathContext SHOWN_DIGITS = new MathContext(5);

  @Option(
      names = "--rank",
      paramLabel = "BY",
      description = {
        "success, the fraction of good runs, as in the paper; mean, the mean score; or a measure:",
        "NAME for the lowest first, NAME:max for the highest (default: success, or the first measure of a circuit without labels)."
      })
  @Nullable String rank;

  @Option(
      names = "--threshold",
      paramLabel = "SCORE",
      description = "The score from which a run is good (default: 0.85).")
  double threshold = SweepResult.PAPER_THRESHOLD;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the winning circuit here (default: beside the results file).")
  @Nullable Path out;

  @Option(
      names = "--top",
      paramLabel = "N",
      converter = Count.class,
      description = "Trials to show (default: 10).")
  long top = 10;

  @Option(names = "--json", description = "Print all trials, best first, as one JSON object.")
  boolean json;

  @Mixin ReportOption report;

  /** A name like that of the results file, with another ending in place of ".jsonl". */
  static Path beside(Path results, String ending) {
    return Path.of(results.toString().replaceFirst("\\.jsonl?$", "") + ending);
  }

  /** Where the winner goes. Without a results file, it is written only on request. */
  @Nullable Path winnerFile(@Nullable Path results) {
    return out != null || results == null ? out : beside(results, "-best.json");
  }

  /** The ranking by scores that --rank names, if it names one. */
  private Optional<Ranking> byScore() {
    return Arrays.stream(Ranking.values()).filter(by -> by.name().equalsIgnoreCase(rank)).findAny();
  }

  private String measure(List<String> measures) {
    return rank == null ? measures.get(0) : rank.replaceFirst(":(min|max)$", "");
  }

  /** Whether a sweep of this circuit keeps measures, and not scores. */
  boolean wantsMeasures(Circuit circuit, boolean hasTruth) {
    Theory theory = Theory.of(circuit);
    List<String> measures = List.copyOf(theory.measureFormulas().keySet());
    if (rank == null || byScore().isPresent()) {
      boolean scored = hasTruth || (theory.givesLabels() && circuit.inputWidth() > 0);
      return rank == null && !scored && !measures.isEmpty();
    }
    if (!measures.contains(measure(measures))) {
      List<String> known = Stream.concat(Stream.of("success", "mean"), measures.stream()).toList();
      throw new InputException(
          "--rank: no measure \""
              + measure(measures)
              + "\""
              + Suggestions.hint(measure(measures), known));
    }
    return true;
  }

  /** Checks the options and reserves the outputs, before the work starts. */
  void prepare(@Nullable Path winner, Outputs outputs) {
    if (!(threshold >= 0 && threshold <= 1)) {
      throw new InputException("--threshold is a score from 0 to 1, not " + threshold);
    }

    if (winner != null) {
      outputs.reserve("--out", winner);
    }
    if (report.file != null) {
      outputs.reserve("--report", report.file);
    }
  }

  /** Shows the ranking, writes the winner, and returns the exit code. */
  int finish(SweepLog log, @Nullable Path winner, Outputs outputs, CommandSpec spec) {
    Terminal terminal = Terminal.of(spec);
    boolean scored = rank == null ? log.measures().isEmpty() : byScore().isPresent();
    MeasuredSweep measured =
        scored
            ? null
            : log.rankedBy(measure(log.measures()), rank != null && rank.endsWith(":max"));
    SweepResult result =
        measured != null
            ? measured.result()
            : log.ranked(byScore().orElse(Ranking.SUCCESS), threshold);
    if (json) {
      terminal.printJson(json(result, measured, log.runs()));
    } else {
      print(result, measured, log.runs(), outputs.summary());
    }
    log.firstError()
        .filter(error -> result.trials().stream().anyMatch(trial -> trial.failed() > 0))
        .ifPresent(error -> terminal.notice("the first failed run was in " + error));
    if (report.file != null) {
      Invocation how = ReportOption.invocation(spec);
      byte[] page =
          measured == null ? SweepReport.html(result, how) : SweepReport.html(measured, how);
      outputs.replace(report.file, file -> file.write(page));
    }
    if (result.trials().isEmpty()) {
      return Main.DONE;
    }
    if (result.trials().get(0).failed() == log.runs()) {
      terminal.notice("every run failed, so there is no winner");
      return Main.FAILED;
    }
    if (winner != null) {
      outputs.replace(winner, file -> file.print(log.circuit(result.trials().get(0)).toJson()));
      terminal.notice(
          "wrote the winning circuit to "
              + (Outputs.isStandardOutput(winner) ? "standard output" : winner));
    }
    return Main.DONE;
  }

  private void print(
      SweepResult result, @Nullable MeasuredSweep measured, int runs, PrintWriter to) {
    String by =
        result.ranking() == Ranking.MEAN
            ? "mean score"
            : "success (a score of " + threshold + " or more)";
    to.printf(
        Locale.ROOT,
        "%s: %,d of %,d trials, each of %,d run%s, ranked by %s%n%n",
        result.circuit(),
        result.trials().size(),
        result.planned(),
        runs,
        runs == 1 ? "" : "s",
        measured == null
            ? by
            : measured.measure()
                + (measured.highestFirst() ? ", highest first" : ", lowest first"));
    TextTable table = new TextTable(0);
    List<String> header = new ArrayList<>(List.of("trial", "failed"));
    header.addAll(1, measured == null ? List.of("success", "mean") : measured.measures());
    result.ranges().forEach(range -> header.add(range.name()));
    table.add(header);
    result.trials().stream().limit(top).map(trial -> row(trial, measured)).forEach(table::add);
    table.print(to);
    if (result.trials().size() > top) {
      to.printf(Locale.ROOT, "and %,d more; --top shows them%n", result.trials().size() - top);
    }
  }

  private static List<String> row(Trial trial, @Nullable MeasuredSweep measured) {
    List<String> row = new ArrayList<>();
    row.add(Integer.toString(trial.index()));
    if (measured == null) {
      row.add(String.format(Locale.ROOT, "%.3f", trial.success()));
      row.add(String.format(Locale.ROOT, "%.4f", trial.mean()));
    } else {
      measured.of(trial).values().forEach(value -> row.add(Measures.brief(value)));
    }
    row.add(Integer.toString(trial.failed()));
    for (double value : trial.parameters().values()) {
      MathContext digits = value == (int) value ? MathContext.UNLIMITED : SHOWN_DIGITS;
      BigDecimal rounded = new BigDecimal(value, digits).stripTrailingZeros();
      row.add(Math.abs(rounded.scale()) > 9 ? rounded.toString() : rounded.toPlainString());
    }
    return row;
  }

  private static ObjectNode json(SweepResult result, @Nullable MeasuredSweep measured, int runs) {
    ObjectNode json = JsonValues.object().put("circuit", result.circuit());
    json.put("planned", result.planned()).put("finished", result.trials().size()).put("runs", runs);
    if (measured == null) {
      json.put("rank", result.ranking().name().toLowerCase(Locale.ROOT));
      json.put("threshold", result.threshold());
    } else {
      json.put("rank", measured.measure() + (measured.highestFirst() ? ":max" : ""));
    }
    ArrayNode trials = json.putArray("trials");
    for (Trial trial : result.trials()) {
      ObjectNode item = trials.addObject().put("trial", trial.index());
      if (measured == null) {
        item.put("success", trial.success()).put("mean", trial.mean());
      } else {
        item.set("measures", JsonValues.of(measured.of(trial)));
      }
      item.put("failed", trial.failed());
      item.set("parameters", JsonValues.of(trial.parameters()));
    }
    return json;
  }
}
