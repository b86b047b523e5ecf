package dev.ganglion.cli;

import dev.ganglion.experiment.Workers;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that keep every core busy. */
final class WorkerOptions {
  private static final int BAR_WIDTH = 79;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: one a core). The results do not depend on it.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--progress",
      negatable = true,
      description = "Show a progress bar (default: on a terminal).")
  @Nullable Boolean progress;

  Workers create(Terminal terminal, String title) {
    boolean shown = progress != null ? progress : isTerminal();
    return new Workers(threads, shown ? new Bar(terminal.err(), title) : (done, total) -> {});
  }

  /** Java knows only whether input and output are terminals; Linux also tells of errors. */
  @SuppressWarnings("SystemConsoleNull") // At worst, a bar appears in a log.
  private static boolean isTerminal() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException | UnsupportedOperationException elsewhere) {
      return System.console() != null;
    }
  }

  /** Appears with the first task and ends its line with the last. */
  private static final class Bar implements Workers.Progress {
    private final PrintWriter err;
    private final String title;
    private @Nullable ProgressBar bar;

    Bar(PrintWriter err, String title) {
      this.err = err;
      this.title = title;
    }

    @Override
    public void update(int done, int total) {
      if (total == 0) {
        return;
      }
      if (bar == null) {
        bar =
            new ProgressBarBuilder()
                .setTaskName(title)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(250)
                .setConsumer(new DelegatingProgressBarConsumer(this::draw, BAR_WIDTH))
                .build();
      }
      bar.stepTo(done);
      if (done == total) {
        bar.close();
        bar = null;
        err.println();
      }
    }

    private void draw(String line) {
      err.print("\r" + line);
      err.flush();
    }
  }
}
