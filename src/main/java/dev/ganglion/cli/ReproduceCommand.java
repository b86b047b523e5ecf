package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.experiment.Batch;
import dev.ganglion.experiment.MocapStudy;
import dev.ganglion.experiment.Reproduction;
import dev.ganglion.experiment.VowelStudy;
import dev.ganglion.experiment.internal.paper.ArSignals;
import dev.ganglion.experiment.internal.paper.Study;
import dev.ganglion.report.ReproductionReport;
import dev.ganglion.segment.internal.Benchmarks;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Compute one of the paper's results afresh, and show it beside the printed one.",
    sortOptions = false,
    footer = {
      "%nResults:",
      "  table1        the circuits and the oracles on alternating AR(3) processes",
      "  enhancements  every combination of soft clustering, persistence and averaging",
      "  weights       how well BioWTA learns the true coefficients",
      "  theory        the expected-score formula, as printed and as corrected",
      "  vowels        spliced recordings of sung vowels; needs --voices",
      "  mocap         the adaptive circuit on motion capture (not in the paper); needs --data",
      "  recordings    segment on real recordings, beside published methods; needs --data",
      "  asymmetry     whether one process of a pair is mislabelled more than the other",
      "%nExamples:",
      "  ganglion reproduce table1",
      "  ganglion reproduce theory --signals 1000 --closed-form --out theory.json",
      "  ganglion reproduce vowels --voices recordings"
    })
final class ReproduceCommand extends Subcommand {
  private static final List<Study> STUDIES =
      Stream.concat(Study.ALL.stream(), Stream.of(Benchmarks.STUDY)).toList();

  @Parameters(paramLabel = "NAME", description = "The result, from the list below.")
  String name;

  @Option(
      names = "--signals",
      paramLabel = "N",
      description =
          "Signals (default: 100). For vowels, signals a pair (default: 20); for mocap, runs a series (default: 10); for asymmetry, pairs of processes; for recordings, the most series a benchmark.")
  @Nullable Integer signals;

  @Option(
      names = "--samples",
      paramLabel = "N",
      converter = Count.Positive.class,
      description = "Samples in each signal (default: 200000).")
  long samples = ArSignals.LENGTH;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of the signals and initial weights (default: 0).")
  long seed;

  @Option(
      names = "--closed-form",
      description = "Use the closed forms in place of the simulated circuits.")
  boolean closedForm;

  @Option(
      names = "--voices",
      paramLabel = "DIR",
      description = "For vowels. " + VowelStudy.WHERE_TO_GET)
  @Nullable Path voices;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "For recordings, a folder of series for each benchmark. For mocap: "
              + MocapStudy.WHERE_TO_GET)
  @Nullable Path series;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "For asymmetry: signals from each pair (default: 50).")
  int runs = 50;

  @Option(names = "--json", description = "Print the table as one JSON object.")
  boolean json;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the table and the data behind the figures as JSON.")
  @Nullable Path out;

  @Mixin ReportOption report;
  @Mixin WorkerOptions workers;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    Study study = Study.named(name, STUDIES);
    for (Study other : STUDIES) {
      String option = "--" + other.setting();
      if (!other.setting().equals(study.setting())
          && !other.setting().isEmpty()
          && isGiven(option)) {
        throw new InputException(option + " belongs to \"reproduce " + other.name() + "\"");
      }
    }
    int count = Objects.requireNonNullElse(signals, study.signals());
    if (voices != null) {
      VowelStudy.files(voices).forEach(file -> outputs.reads("a recording", file));
    }
    if (series != null) {
      (study.equals(Benchmarks.STUDY) ? Benchmarks.files(series) : MocapStudy.files(series))
          .forEach(file -> outputs.reads("a series", file));
    }
    outputs.reserve("--out", out);
    outputs.reserve("--report", report.file);
    Batch batch = new Batch(count, samples, seed, closedForm, workers.create(terminal, name));
    Reproduction result = study.run().apply(batch, new Study.Options(voices, series, runs));
    Outputs.each(
        () ->
            outputs.replace(
                out, file -> file.print(ReproductionOutput.json(result, batch, true) + "\n")),
        () ->
            outputs.replace(
                report.file,
                file -> file.write(ReproductionReport.html(result, ReportOption.invocation(spec)))),
        () -> {
          if (json) {
            terminal.printJson(ReproductionOutput.json(result, batch, false));
          } else {
            ReproductionOutput.print(result, batch, outputs.summary());
          }
        });
    return Main.DONE;
  }
}
