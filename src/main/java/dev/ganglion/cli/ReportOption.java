package dev.ganglion.cli;

import dev.ganglion.OutputFile;
import dev.ganglion.experiment.Run;
import dev.ganglion.report.Invocation;
import dev.ganglion.report.RunReport;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The option that asks for an HTML report. */
final class ReportOption {
  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write the results as one HTML page that works offline.")
  @Nullable Path file;

  /**
   * Opens the file, if one is asked for. Call it before the work, so that a bad path costs none.
   */
  Optional<OutputFile> open(Outputs outputs) {
    return Optional.ofNullable(file).map(path -> outputs.open("--report", path));
  }

  /** Lets a report watch a run that has not started, if one is asked for. */
  Optional<RunReport> attach(Run run, Outputs outputs, CommandSpec spec) {
    return open(outputs).map(page -> new RunReport(run, invocation(spec), page::write));
  }

  static Invocation invocation(CommandSpec spec) {
    return new Invocation(
        Main.version(),
        spec.root().commandLine().getParseResult().originalArgs().stream()
            .map(SlurmScript::quoted)
            .collect(Collectors.joining(" ", "ganglion ", "")));
  }
}
