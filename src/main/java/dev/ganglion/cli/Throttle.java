package dev.ganglion.cli;

/** Runs an action only if a period has passed since it last ended. */
final class Throttle implements Runnable {
  private final long nanoseconds;
  private final Runnable action;
  private long last = System.nanoTime();

  Throttle(long nanoseconds, Runnable action) {
    this.nanoseconds = nanoseconds;
    this.action = action;
  }

  @Override
  public void run() {
    if (System.nanoTime() - last >= nanoseconds) {
      action.run();
      last = System.nanoTime();
    }
  }
}
