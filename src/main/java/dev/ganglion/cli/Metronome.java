package dev.ganglion.cli;

import dev.ganglion.experiment.Run;

/** Runs an action between two steps, each time that a period has passed since it last ended. */
final class Metronome implements Run.Observer {
  private final long nanoseconds;
  private final Runnable action;
  private long last = System.nanoTime();

  Metronome(long nanoseconds, Runnable action) {
    this.nanoseconds = nanoseconds;
    this.action = action;
  }

  @Override
  public void stepped() {
    if (System.nanoTime() - last >= nanoseconds) {
      action.run();
      last = System.nanoTime();
    }
  }
}
