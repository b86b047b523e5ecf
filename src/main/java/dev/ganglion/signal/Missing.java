package dev.ganglion.signal;

/** What a reader does with a value that is missing, not a number, or infinite. */
public enum Missing {
  /** Stops, and names the place. */
  ERROR,
  /** Repeats the channel's last value. A gap at the start takes the first value. */
  HOLD,
  /** Draws a straight line across the gap, so its samples wait for the gap's end. */
  LINEAR,
  /** Reads zero. */
  ZERO,
  /** Leaves out the whole sample. */
  SKIP
}
