package dev.ganglion;

import dev.ganglion.internal.Message;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Input that Ganglion cannot use: a circuit, a signal, a checkpoint or an argument. The message
 * names the file, the place and the cause, and is fit to show to a user as it is.
 *
 * <pre>{@code
 * try {
 *   Circuit.load(Path.of("my.json"));
 * } catch (InputException e) {
 *   System.err.println(e.getMessage()); // my.json:14: synapses.w.to: no population "eror" ...
 * }
 * }</pre>
 */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient @Nullable Message wording;

  /** Creates an error whose message is fit to show to the user as it is. */
  public InputException(String message) {
    this(Message.of("%s", String.valueOf(message)));
  }

  /**
   * Creates an error that may name settings.
   *
   * @hidden
   */
  public InputException(Message wording) {
    super(wording.toString());
    this.wording = wording;
  }

  /**
   * The message, before its settings are named.
   *
   * @hidden
   */
  public Message wording() {
    return wording != null ? wording : Message.of("%s", String.valueOf(getMessage()));
  }

  /** Describes a failed read or write of a file in plain words. */
  public static InputException of(Object file, IOException cause) {
    InputException error = new InputException(file + ": " + reason(cause));
    error.initCause(cause);
    return error;
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return Objects.requireNonNullElse(cause.getMessage(), "cannot be read or written");
  }
}
