package dev.ganglion.report;

import java.util.List;
import java.util.stream.Collectors;

/**
 * How a report came about, so that its reader can repeat it.
 *
 * @param version the release of Ganglion
 * @param arguments the words after {@code ganglion}
 */
public record Invocation(String version, List<String> arguments) {
  /** Copies the arguments. */
  public Invocation {
    arguments = List.copyOf(arguments);
  }

  /** The command, quoted for a POSIX shell. */
  String command() {
    return arguments.stream()
        .map(
            word -> word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "ganglion ", ""));
  }
}
