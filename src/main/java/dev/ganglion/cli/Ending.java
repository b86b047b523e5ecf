package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.OutputClosedException;
import dev.ganglion.OutputFile;
import dev.ganglion.experiment.Run;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what a run has made, however it ends.
 *
 * <p>A failed output is reported at once, and the run goes on for the others. A complete file
 * replaces its target. One that was cut short gets a name that replaces nothing.
 */
final class Ending {
  private final Run run;
  private final @Nullable Path checkpoint;
  private final Terminal terminal;
  private final Outputs outputs;
  private final Set<OutputFile> broken = new HashSet<>();
  private final Set<String> errors = new HashSet<>();
  private @Nullable RuntimeException stop;

  /** Takes charge of the outputs, which must all be open. */
  Ending(Run run, @Nullable Path checkpoint, Terminal terminal, Outputs outputs) {
    this.run = run;
    this.checkpoint = checkpoint;
    this.terminal = terminal;
    this.outputs = outputs;
    outputs.files().forEach(file -> file.onFailure(failure -> lose(file, failure)));
  }

  private void lose(OutputFile file, RuntimeException failure) {
    broken.add(file);
    if (failure instanceof InputException error) {
      report(error);
    }
    boolean pointless = checkpoint == null && broken.size() == outputs.files().size();
    if (failure instanceof OutputClosedException) {
      stop = failure;
    } else if (pointless) {
      stop = new Interruption.Stop();
    }
  }

  /** Throws if the run should stop. Call it between steps, when every output has the same rows. */
  void check() {
    terminal.interruption().check();
    if (stop != null) {
      throw stop;
    }
  }

  /** Tells of an output that could not be made, once. */
  void report(InputException error) {
    String text = Terminal.withFlags(error.wording());
    if (errors.add(text)) {
      terminal.err().println(text);
    }
  }

  /** Writes the checkpoint, if one is asked for, and tells whether it was written. */
  boolean save() {
    Path path = checkpoint;
    outputs.flush();
    return path != null && attempt(() -> outputs.replace(path, run.checkpoint()::write));
  }

  /**
   * Completes and keeps the outputs.
   *
   * @param cause what cut the run short, or null if the signal ended
   * @param unwanted an output that lacks what it was asked for
   */
  void keep(@Nullable Throwable cause, @Nullable OutputFile unwanted) {
    long steps = run.simulation().steps();
    Path path = checkpoint;
    if (cause == null) {
      save();
    } else if (isStop(cause)) {
      if (save()) {
        terminal.notice("stopped after " + steps + " steps; go on with --resume " + path);
      } else if (cause instanceof Interruption.Stop) {
        terminal.notice("stopped after " + steps + " steps");
      }
    } else if (run.stepsTaken() == 0) {
      return;
    } else if (cause instanceof InputException && path != null) {
      // Bad input leaves the simulation between two steps. Other failures strike within one.
      attempt(
          () ->
              terminal.notice(
                  "the state after %s steps is in %s"
                      .formatted(steps, outputs.writeAside(path, run.checkpoint()::write))));
    }
    try {
      attempt(run::finish);
    } finally {
      outputs.flush();
      for (OutputFile file : outputs.files()) {
        if (file.isWorthKeeping() && !file.equals(unwanted)) {
          boolean complete = cause == null && !broken.contains(file);
          attempt(complete ? () -> outputs.place(file) : () -> outputs.keepAside(file));
        }
      }
    }
  }

  /** Tells an end that is no failure of the run from one that is. */
  static boolean isStop(Throwable cause) {
    return cause instanceof Interruption.Stop || cause instanceof OutputClosedException;
  }

  /** Tells whether every output was made. */
  boolean isClean() {
    return errors.isEmpty();
  }

  private boolean attempt(Runnable action) {
    try {
      action.run();
      return true;
    } catch (InputException e) {
      report(e);
      return false;
    }
  }
}
