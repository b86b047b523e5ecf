package dev.ganglion.cli;

import dev.ganglion.experiment.Run;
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

/** Whether long work shows a progress bar. */
final class ProgressOptions {
  private static final int BAR_WIDTH = 79;
  private static final long UPDATE_NANOSECONDS = 500_000_000;
  private static final long UNKNOWN_TOTAL = -1;

  // Not one negatable option: picocli's annotation processor refuses a nullable one.
  @Option(names = "--progress", description = "Show a progress bar (default: on a terminal).")
  boolean wanted;

  @Option(names = "--no-progress", description = "Show none.")
  boolean unwanted;

  boolean isShown() {
    return !unwanted && (wanted || isTerminal());
  }

  /** Executes a run. Unless asked for, no bar is drawn among rows on standard output. */
  void execute(Run run, Terminal terminal, boolean printsRows, Runnable betweenSteps) {
    if (!isShown() || (printsRows && !wanted)) {
      run.execute(betweenSteps);
      return;
    }
    try (Bar bar = new Bar(terminal.err(), "steps")) {
      long total = run.feed().length().orElse(UNKNOWN_TOTAL);
      Runnable drawing = new Throttle(UPDATE_NANOSECONDS, () -> bar.show(run.stepsTaken(), total));
      run.observe(drawing::run);
      run.execute(betweenSteps);
      bar.show(run.stepsTaken(), run.stepsTaken());
    }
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

  /** Appears with the first update and ends its line with the last. */
  static final class Bar implements Workers.Progress, AutoCloseable {
    private final PrintWriter err;
    private final String title;
    private @Nullable ProgressBar bar;

    Bar(PrintWriter err, String title) {
      this.err = err;
      this.title = title;
    }

    @Override
    public void update(int done, int total) {
      show(done, total);
    }

    @Override
    public void end() {
      close();
    }

    void show(long done, long total) {
      if (bar == null) {
        if (done == total) {
          return;
        }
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
        close();
      }
    }

    private void draw(String line) {
      err.print("\r" + line);
      err.flush();
    }

    @Override
    public void close() {
      if (bar != null) {
        bar.close();
        bar = null;
        err.println();
      }
    }
  }
}
