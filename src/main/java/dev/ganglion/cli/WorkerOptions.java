package dev.ganglion.cli;

import dev.ganglion.experiment.Workers;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of commands that keep every core busy. */
final class WorkerOptions {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: one a core). The results do not depend on it.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Mixin ProgressOptions progress;

  Workers create(Terminal terminal, String title) {
    return new Workers(
        threads,
        progress.isShown() ? new ProgressOptions.Bar(terminal.err(), title) : (done, total) -> {});
  }
}
