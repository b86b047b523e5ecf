package dev.ganglion.signal;

import java.util.function.Supplier;

/** A labelled signal of known length that can be played any number of times, by any thread. */
public record Take(long length, Supplier<Generator> player) {
  /** Starts from the first sample. The caller stops after the last. */
  public Generator play() {
    return player.get();
  }
}
