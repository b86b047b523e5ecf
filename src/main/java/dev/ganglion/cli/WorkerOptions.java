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
    if (!progress.isShown()) {
      return new Workers(threads, (done, total) -> {});
    }
    ProgressOptions.Bar bar = new ProgressOptions.Bar(terminal.err(), title);
    return new Workers(
        threads,
        new Workers.Progress() {
          @Override
          public void update(int done, int total) {
            bar.update(done, total);
          }

          @Override
          public void end() {
            bar.close();
          }
        });
  }
}
