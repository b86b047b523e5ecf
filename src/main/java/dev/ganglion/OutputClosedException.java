package dev.ganglion;

import java.io.IOException;

/** The reader of an output pipe has left, as {@code head} does. Work may end without a message. */
public final class OutputClosedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  OutputClosedException(IOException cause) {
    super("the output pipe was closed", cause);
  }
}
