package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.Suggestions;
import dev.ganglion.experiment.ArStudies;
import dev.ganglion.experiment.AsymmetryStudy;
import dev.ganglion.experiment.Batch;
import dev.ganglion.experiment.MocapStudy;
import dev.ganglion.experiment.Reproduction;
import dev.ganglion.experiment.VowelStudy;
import dev.ganglion.report.ReproductionReport;
import dev.ganglion.signal.SwitchingArma;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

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
      "  asymmetry     whether one process of a pair is mislabelled more than the other",
      "%nExamples:",
      "  ganglion reproduce table1",
      "  ganglion reproduce theory --signals 1000 --closed-form --out theory.json",
      "  ganglion reproduce vowels --voices recordings"
    })
final class ReproduceCommand implements Runnable {
  private record Study(int signals, Function<Batch, Reproduction> run) {}

  /** The options that belong to one result alone. */
  private static final Map<String, String> OWNERS =
      Map.of("--voices", "vowels", "--data", "mocap", "--runs", "asymmetry");

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "NAME", description = "The result, from the list below.")
  String name;

  @Option(
      names = "--signals",
      paramLabel = "N",
      description =
          "Signals (default: 100). For vowels, signals a pair (default: 20); for mocap, runs a series (default: 10); for asymmetry, pairs of processes.")
  @Nullable Integer signals;

  @Option(
      names = "--samples",
      paramLabel = "N",
      converter = Count.Positive.class,
      description = "Samples in each signal (default: 200000).")
  long samples = SwitchingArma.PAPER_SAMPLES;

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
      description = "For mocap. " + MocapStudy.WHERE_TO_GET)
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

  private Map<String, Study> studies() {
    Map<String, Study> studies = new LinkedHashMap<>();
    studies.put("table1", new Study(100, ArStudies::table1));
    studies.put("enhancements", new Study(100, ArStudies::enhancements));
    studies.put("weights", new Study(100, ArStudies::weights));
    studies.put("theory", new Study(100, ArStudies::theory));
    studies.put("vowels", new Study(20, batch -> VowelStudy.run(batch, voices())));
    studies.put("mocap", new Study(10, batch -> MocapStudy.run(batch, series())));
    studies.put("asymmetry", new Study(100, batch -> AsymmetryStudy.run(batch, runs)));
    return studies;
  }

  @Override
  public void run() {
    Terminal terminal = Terminal.of(spec);
    Study study = study();
    int count = Objects.requireNonNullElse(signals, study.signals());
    try (Outputs outputs = new Outputs(terminal)) {
      if (json) {
        outputs.claim("--json", Path.of("-"));
      }
      if (voices != null) {
        VowelStudy.files(voices).forEach(file -> outputs.reads("a recording", file));
      }
      if (series != null) {
        MocapStudy.files(series).forEach(file -> outputs.reads("a series", file));
      }
      OutputFile data = out == null ? null : outputs.open("--out", out);
      Optional<OutputFile> page = report.open(outputs);
      Batch batch = new Batch(count, samples, seed, closedForm, workers.create(terminal, name));
      Reproduction result = study.run().apply(batch);
      if (data != null) {
        data.print(ReproductionOutput.json(result, batch, true) + "\n");
      }
      page.ifPresent(
          file -> file.write(ReproductionReport.html(result, ReportOption.invocation(spec))));
      outputs.commit();
      if (json) {
        terminal.printJson(ReproductionOutput.json(result, batch, false));
      } else {
        ReproductionOutput.print(result, batch, outputs.summary());
      }
    }
  }

  private Study study() {
    Study study = studies().get(name);
    if (study == null) {
      throw new InputException(
          "no result \"" + name + "\"" + Suggestions.hint(name, studies().keySet()));
    }
    OWNERS.forEach(
        (option, owner) -> {
          if (!owner.equals(name) && spec.commandLine().getParseResult().hasMatchedOption(option)) {
            throw new InputException(option + " belongs to \"reproduce " + owner + "\"");
          }
        });
    return study;
  }

  private Path series() {
    if (series == null) {
      throw new InputException("mocap needs --data DIR. " + MocapStudy.WHERE_TO_GET);
    }
    return series;
  }

  private Path voices() {
    if (voices == null) {
      throw new InputException("vowels needs --voices DIR. " + VowelStudy.WHERE_TO_GET);
    }
    return voices;
  }
}
