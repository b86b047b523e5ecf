package dev.ganglion.cli;

import dev.ganglion.OutputFile;
import dev.ganglion.experiment.Run;
import dev.ganglion.report.Invocation;
import dev.ganglion.report.RunReport;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The option that asks for an HTML report. */
final class ReportOption {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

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
  Optional<RunReport> attach(Run run, Outputs outputs) {
    return open(outputs).map(page -> new RunReport(run, invocation(), page::write));
  }

  Invocation invocation() {
    return new Invocation(
        Main.version(), spec.root().commandLine().getParseResult().originalArgs());
  }
}
